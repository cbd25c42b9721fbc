package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@LslTest
class DescriptionTest {
  @AutoClose private final Lab lab = new Lab();

  private Outlet described(List<Map<String, String>> channels) {
    Outlet outlet =
        lab.publish(
            new StreamFacts(
                "amp" + lab.tag,
                "EEG",
                "",
                Lab.RATE,
                channels.size(),
                "float32",
                channels,
                Map.of()));
    lab.connect(outlet);
    return outlet;
  }

  private Binding bind(String... labels) {
    return Binding.of(Montage.of(List.of(labels), Lab.RATE), lab.stream().channels(), Lab.RATE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"float32", "double64", "int8", "int16", "int32", "int64"})
  void readsEveryNumericFormatInChunksOfAnySize(String format) {
    Outlet outlet = lab.publish(lab.facts("amp", format, Lab.RATE, "C3", "C4"));
    lab.connect(outlet);
    double now = Lsl.clock();
    int chunk = 1 + Math.floorMod(format.hashCode(), 2000);
    Lab.send(outlet, Lab.noise(3000, 2), 2, chunk, i -> now + i / Lab.RATE);
    lab.await(() -> lab.frames.size() == 3000);
    assertArrayEquals(Lab.noise(3000, 2), lab.values());
  }

  @Test
  void bindsLabelsInAnySpellingAndSkipsCountersTypedAsEeg() {
    described(
        Stream.of("Counter", "c4", "EEG Cz-REF", "EEG-C3", "Fc5.")
            .map(label -> Map.of("name", label, "type", "EEG"))
            .toList());
    assertFalse(lab.stream().channels().get(0).eeg());
    assertArrayEquals(new int[] {4, 3, 2, 1}, bind("FC5", "C3", "Cz", "C4").input().source());
  }

  @Test
  void bindsEqualLabelsByPositionWithAWarning() {
    described(Collections.nCopies(2, Map.of("label", "EEG")));
    assertTrue(bind("C3", "C4").warnings().get(0).contains("by position"));
  }

  @Test
  void takesTheUsersProfileMontageAndScale() {
    lab.listen(new SourceSettings(null, null, "Neuroscan Acquire", List.of("C4", "C3"), 0.5));
    Outlet outlet = described(Collections.nCopies(3, Map.of()));
    assertArrayEquals(new int[] {1, 0}, bind("C3", "C4").input().source());
    double[] values = Lab.noise(100, 3);
    IntStream.range(0, 100).forEach(i -> values[3 * i + 2] = i / 10 == 7 ? 12 : 65535);
    lab.deliver(outlet, values, 3);
    assertEquals(List.of(new Event(lab.times.get(70), 0, "12")), lab.markers);
    assertArrayEquals(new double[] {values[0] / 2, values[1] / 2, 65535}, lab.frames.get(0));
  }

  @ParameterizedTest
  @CsvSource({"microvolts, 1e-6", "volts, 1e-6", "'', 1e-3", "V, 1"})
  void deliversMicrovoltsFromTheFirstSampleWhateverIsDeclared(String unit, double size) {
    Outlet outlet = described(Collections.nCopies(2, Map.of("unit", unit)));
    double[] microvolts = Lab.noise(300, 2);
    // A connector may send zeros until the amplifier is up.
    Arrays.fill(microvolts, 0, 260, 0);
    lab.deliver(outlet, Arrays.stream(microvolts).map(value -> value * size).toArray(), 2);
    assertArrayEquals(microvolts, lab.values(), 1e-4);
  }

  @Test
  void passesFaultyValuesOnUnchangedForTheGateToJudge() {
    double[] values = Lab.noise(200, 6);
    for (int i = 0; i < 200; i++) {
      values[6 * i] = i % 2 == 0 ? Double.NaN : Double.POSITIVE_INFINITY;
      values[6 * i + 1] -= 160_000;
      values[6 * i + 2] = 0;
      values[6 * i + 3] = -187_500;
      values[6 * i + 4] += Math.rint(800 * Math.sin(2 * Math.PI * 50 * i / Lab.RATE));
      values[6 * i + 5] += i < 20 ? 0 : 5000;
    }
    lab.deliver(described(Collections.nCopies(6, Map.of())), values, 6);
    assertArrayEquals(values, lab.values());
  }

  @Test
  void countsOnceAnEventThatComesInAChannelAndAsAMarker() {
    Outlet cues = lab.cues("cues" + lab.tag);
    Outlet eeg = described(List.of(Map.of("label", "C3"), Map.of("label", "Trigger")));
    lab.connect(cues);
    double[] values = Lab.noise(200, 2);
    IntStream.range(0, 200).forEach(i -> values[2 * i + 1] = i == 100 ? 7 : 0);
    double start = lab.deliver(eeg, values, 2);
    cues.push("7", start + 0.4);
    cues.push("8", start + 0.6);
    lab.await(() -> lab.codes().contains("8"));
    assertEquals(List.of("7", "8"), lab.codes());
  }

  @ParameterizedTest
  @CsvSource({
    "EmotivDataStream-EEG, Interpolate",
    "EmotivDataStream-EEG, HardwareMarker",
    "Muse, Right AUX"
  })
  void leavesOutHelperChannelsOfAStreamTypedAsEeg(String name, String helper) {
    lab.connect(lab.publish(lab.facts(name, "float32", Lab.RATE, "AF7", helper)));
    assertEquals(List.of(true, false), lab.stream().channels().stream().map(Channel::eeg).toList());
  }
}
