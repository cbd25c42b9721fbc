package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@LslTest
class CuesTest {
  @AutoClose private final Lab lab = new Lab();

  private Outlet markers(String name, String type, String format, double rateHz, String... labels) {
    List<Map<String, String>> fields = Stream.of(labels).map(l -> Map.of("label", l)).toList();
    return lab.publish(
        new StreamFacts(name + lab.tag, type, "", rateHz, labels.length, format, fields, Map.of()));
  }

  /** Connects, and returns the time of the first of four seconds of signal. */
  private double begin(Outlet cues) {
    Outlet eeg = lab.amplifier("amp");
    lab.connect(eeg, cues);
    return lab.deliver(eeg, Lab.noise(1000, 2), 2);
  }

  private void assertCodes(String... codes) {
    lab.await(() -> lab.markers.size() >= codes.length);
    assertEquals(List.of(codes), lab.codes());
  }

  @Test
  void readsUnitysDefaultStreamAheadOfOtherTextAndKeepsItsTextsWhole() {
    Outlet replies = markers("replies", "BCI", "string", 0, "");
    Outlet unity = markers("unity", "LSL_Marker_Strings", "string", 0, "");
    double start = begin(unity);
    unity.push("mi,2,1,4.00", start + 1);
    unity.push("{\"trial\": 3, \"side\": \"left\"}", start + 2);
    assertCodes("mi,2,1,4.00", "{\"trial\": 3, \"side\": \"left\"}");
    assertFalse(replies.awaitConsumer(0));
  }

  @Test
  void findsTheCodeBetweenTwoTimes() {
    Outlet emotiv =
        markers("e", "Markers", "double64", 0, "MarkerTime", "MarkerValue", "CurrentTime");
    double start = begin(emotiv);
    Lab.send(emotiv, new double[] {2, 1, 2, 8, 2, 8}, 3, 1, i -> start + 1 + i);
    assertCodes("1", "2");
  }

  @Test
  void findsTheCodeAmongUnlabelledTextsInAStreamOfAnyType() {
    Outlet cues = markers("c", "Paradigm", "string", 0, "", "", "");
    double start = begin(cues);
    cues.push(List.of("12.25", "left", "1"), start + 1);
    assertCodes("left", "Ch3:1");
  }

  @Test
  void readsTheChosenOneOfTwoStreamsThatShareCodes() {
    Outlet buttons = markers("buttons", "Markers", "string", 0, "");
    Outlet cues = markers("cues", "Markers", "string", 0, "");
    lab.listen(SourceSettings.of(null).withStreams(null, "cues" + lab.tag));
    double start = begin(cues);
    buttons.push("2", start + 1);
    cues.push("1", start + 2);
    assertCodes("1");
    assertFalse(buttons.awaitConsumer(0));
  }

  @Test
  void takesZeroAsACueWhereAClassNamesIt() {
    Outlet eeg = lab.publish(lab.facts("g.USBamp", "float32", Lab.RATE, "C3", "Trigger"));
    Outlet levels = markers("levels", "Markers", "int32", 100, "");
    lab.connect(eeg, levels);
    lab.source.zeroIsCode(true);
    double[] frames = Lab.noise(1000, 2);
    for (int i = 0; i < 1000; i++) {
      frames[2 * i + 1] = i < 100 ? 1 : 0;
    }
    double start = lab.deliver(eeg, frames, 2);
    double[] seconds = {1, 1.01, 2, 2.01, 3};
    Lab.send(levels, new double[] {1, 1, 0, 0, 2}, 1, 1, i -> start + seconds[i]);
    assertCodes("0", "1", "0", "2");
  }
}
