package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.source.SignalSource.Absence;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@LslTest
class ChoiceOfStreamTest {
  @AutoClose private final Lab lab = new Lab();

  @Test
  void refusesTwinsByNamingThemAndTakesTheOneThatRemains() {
    Outlet first = lab.amplifier("twin");
    Outlet second = lab.amplifier("twin");
    lab.connect();
    lab.await(() -> lab.absence == Absence.UNFIT);
    lab.assertReason("Several EEG streams", "twin" + lab.tag, "one-id", "--stream");
    assertEquals(List.of(), lab.streams);
    first.close();
    lab.connect(second);
    assertEquals(1, lab.streams.size());
  }

  @Test
  void tellsEegFromMarkersThatShareItsSourceId() {
    Outlet eeg = lab.amplifier("amp");
    Outlet cues = lab.cues("cues" + lab.tag);
    lab.listen(SourceSettings.of("one-id"));
    lab.connect(eeg, cues);
    assertEquals("amp" + lab.tag, lab.stream().name());
  }

  @Test
  void findsAStreamAndThenItsMarkersThatStartLater() {
    lab.connect();
    lab.await(() -> lab.absence == Absence.WAITING);
    Outlet eeg = lab.amplifier("late");
    lab.connect(eeg);
    Outlet cues = lab.cues("cues" + lab.tag);
    lab.connect(cues);
    double start = lab.deliver(eeg, Lab.noise(250, 2), 2);
    cues.push("769", start + 0.5);
    lab.await(() -> !lab.markers.isEmpty());
    assertEquals(new Event(lab.times.get(125), 0, "769"), lab.markers.get(0));
  }

  @Test
  void prefersItsOwnMarkersAndNeverReadsImagosOutputs() {
    String output = StreamFacts.OUTPUT_SOURCE_ID + "-default";
    Outlet commands = lab.publish(StreamFacts.texts("commands" + lab.tag, "Markers", output));
    Outlet decisions =
        lab.publish(
            StreamFacts.signal("p" + lab.tag, output, 100, List.of(new Channel("left", "", true))));
    lab.connect(lab.amplifier("amp"));
    assertTrue(lab.source.markerStream().isEmpty());
    lab.connect(lab.cues("other" + lab.tag));
    lab.connect(lab.cues("amp" + lab.tag + "-markers"));
    assertFalse(commands.awaitConsumer(0) || decisions.awaitConsumer(0));
  }

  @Test
  void readsNeitherOfTwoMarkerStreamsAndSaysSo() {
    lab.cues("a" + lab.tag);
    lab.cues("b" + lab.tag);
    lab.connect(lab.amplifier("amp"));
    lab.await(() -> lab.warnings.toString().contains("Several marker streams"));
    assertTrue(lab.source.markerStream().isEmpty());
  }

  @Test
  void neverSwitchesToAnAmplifierThatRanBesideItsOwn() {
    Outlet own = lab.amplifier("own");
    lab.connect(own);
    Outlet neighbour = lab.amplifier("neighbour");
    lab.await(
        () -> {
          Lab.send(own, Lab.noise(1, 2), 2, 1, i -> 0);
          LockSupport.parkNanos(2_000_000);
          return lab.warnings.toString().contains("neighbour");
        });
    own.close();
    neighbour.close();
    Outlet restarted = lab.amplifier("neighbour");
    lab.awaitSearches(4, () -> {});
    assertEquals(Absence.LOST, lab.absence);
    assertFalse(restarted.awaitConsumer(0));
  }

  @Test
  void picksTheEegOfAUnicornInSplitMode() {
    String id = "UN-2019.08.06";
    lab.publish(
        new StreamFacts("acc" + lab.tag, "Data", id, 250, 3, "float32", List.of(), Map.of()));
    lab.connect(
        lab.publish(
            new StreamFacts("eeg" + lab.tag, "Data", id, 250, 8, "float32", List.of(), Map.of())));
    assertEquals(
        Profiles.UNICORN_LABELS, lab.stream().channels().stream().map(Channel::label).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "float32, 10, C3, regular rate",
    "string, 250, C3, text",
    "float32, 250, Counter, no EEG"
  })
  void refusesAStreamThatCannotBeEeg(String format, double rateHz, String label, String cause) {
    lab.publish(lab.facts("odd", format, rateHz, label));
    lab.listen(SourceSettings.of("odd" + lab.tag));
    lab.await(() -> lab.absence == Absence.UNFIT);
    lab.assertReason(cause);
  }
}
