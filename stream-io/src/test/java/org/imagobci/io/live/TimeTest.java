package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.source.SignalSource.Absence;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@LslTest
class TimeTest {
  private static final int COUNT = 5000;

  @AutoClose private final Lab lab = new Lab();

  private static IntToDoubleFunction stamps(String kind, double now) {
    return switch (kind) {
      case "from zero" -> i -> i / Lab.RATE;
      case "Unix time" -> i -> 1.7e9 + i / Lab.RATE;
      case "bursts of nine" -> i -> now + i / 9 * 9 / Lab.RATE;
      case "a fast crystal" -> i -> now + i / (Lab.RATE * 500.6 / 500);
      case "a jump back" -> i -> now + i / Lab.RATE - (i < 2000 ? 0 : 100);
      case "a short jump back" -> i -> now + i / Lab.RATE - (i < 2000 ? 0 : 2);
      case "a jump of a day" -> i -> now + i / Lab.RATE + (i < 2000 ? 0 : 86_400);
      case "all equal" -> i -> now;
      case "not numbers" -> i -> Double.NaN;
      case "time of sending" -> i -> 0;
      default -> throw new IllegalArgumentException(kind);
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from zero", "Unix time", "bursts of nine", "a fast crystal", "a jump back",
        "a short jump back", "a jump of a day", "all equal", "not numbers", "time of sending"
      })
  void deliversEverySampleOnARisingLocalClockWhateverTheStamps(String kind) {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    double now = Lsl.clock();
    lab.deliver(outlet, Lab.noise(COUNT, 2), 2, stamps(kind, now));
    assertArrayEquals(Lab.noise(COUNT, 2), lab.values());
    assertEquals(List.of(), lab.gaps);
    assertTrue(IntStream.range(1, COUNT).allMatch(i -> lab.times.get(i) > lab.times.get(i - 1)));
    assertEquals(now, lab.times.get(0), 10);
    assertEquals(COUNT / Lab.RATE, lab.times.get(COUNT - 1) - lab.times.get(0), 1.1);
    assertTrue(lab.source.now() >= lab.times.get(COUNT - 1));
  }

  @Test
  void keepsRegularStampsAndReportsAGapWhereItIs() {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    double now = Lsl.clock();
    IntToDoubleFunction stamp = i -> now + (i < 700 ? i : i + 30) / Lab.RATE;
    lab.deliver(outlet, Lab.noise(1000, 2), 2, stamp);
    assertEquals(List.of(List.of(30L, 700L)), lab.gaps);
    assertArrayEquals(Lab.noise(1000, 2), lab.values());
    assertEquals(IntStream.range(0, 1000).mapToDouble(stamp).boxed().toList(), lab.times);
  }

  @Test
  void withholdsAStreamThatLosesHalfItsSamplesUntilItRecovers() {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    double now = Lsl.clock();
    Lab.send(outlet, Lab.noise(500, 2), 2, 10, i -> now + (i + i / 5 * 5) / Lab.RATE);
    lab.await(() -> lab.absence == Absence.UNFIT);
    lab.assertReason("250 Hz", "Samples are being lost");
    int before = lab.frames.size();
    Lab.send(outlet, Lab.noise(1500, 2), 2, 10, i -> now + 4 + i / Lab.RATE);
    lab.await(() -> lab.frames.size() > before);
    assertEquals(2, lab.streams.size());
  }

  @ParameterizedTest
  @CsvSource({"128, 256, 1", "500, 250, 1", "0, 256, 1", "0, 250, 12"})
  void believesTheStampsOverAWrongOrMissingRate(double declared, double rateHz, int sharingAStamp) {
    Outlet outlet = lab.publish(lab.facts("amp", "float32", declared, "C3", "C4"));
    lab.connect(outlet);
    double now = Lsl.clock();
    lab.deliver(
        outlet, Lab.noise(COUNT, 2), 2, i -> now + i / sharingAStamp * sharingAStamp / rateHz);
    assertEquals(rateHz, lab.stream().rateHz());
    assertArrayEquals(Lab.noise(COUNT, 2), lab.values());
    assertEquals(List.of(), lab.gaps);
    lab.await(() -> lab.warnings.toString().contains("stamps show " + (int) rateHz + " Hz"));
  }

  @Test
  void returnsToTheDeclaredRateWhenEverySecondSampleStopsGoingMissing() {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    double now = Lsl.clock();
    lab.deliver(outlet, Lab.noise(500, 2), 2, i -> now + 2 * i / Lab.RATE);
    assertEquals(Lab.RATE / 2, lab.stream().rateHz());
    Lab.send(outlet, Lab.noise(1500, 2), 2, 10, i -> now + 4 + i / Lab.RATE);
    lab.await(() -> lab.stream().rateHz() == Lab.RATE);
  }

  @Test
  void refusesAStreamWithoutARateThatSendsTooSlowlyForEeg() {
    Outlet outlet = lab.publish(lab.facts("amp", "float32", 0, "C3", "C4"));
    lab.connect(outlet);
    double now = Lsl.clock();
    Lab.send(outlet, Lab.noise(40, 2), 2, 1, i -> now + i / 10.0);
    lab.await(() -> lab.absence == Absence.UNFIT);
    lab.assertReason("sends 10 samples a second", "regular rate");
  }

  @Test
  void warnsOfARateThatIsSomewhatOff() {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    double now = Lsl.clock();
    lab.deliver(outlet, Lab.noise(3000, 2), 2, i -> now + i / 11 * 11 / 220.0);
    lab.await(() -> !lab.warnings.isEmpty());
    assertTrue(lab.warnings.get(0).contains("declares 250 Hz but sends 22"), lab.warnings.get(0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.7e9})
  void keepsMarkersOnTheirSamplesWhenBothShareAForeignClock(double origin) {
    Outlet eeg = lab.amplifier("amp");
    Outlet cues = lab.cues("cues" + lab.tag);
    lab.connect(eeg, cues);
    cues.push("769", origin + 4);
    cues.push("770", origin + 4);
    cues.push("800", origin + 16);
    lab.deliver(eeg, Lab.noise(COUNT, 2), 2, i -> origin + i / Lab.RATE);
    lab.await(() -> lab.markers.size() == 3);
    assertEquals(List.of("769", "770", "800"), lab.codes());
    assertEquals(lab.times.get(1000), lab.markers.get(1).onsetSeconds(), 1e-4);
    assertEquals(lab.times.get(4000), lab.markers.get(2).onsetSeconds(), 1e-4);
  }

  @ParameterizedTest
  @CsvSource({"1.7e9, 0", "0, 1.7e9"})
  void alignsAMarkerAndSamplesOfWhichOnlyOneHasTheLslClock(double eegOrigin, double markerStamp) {
    Outlet eeg = lab.amplifier("amp");
    Outlet cues = lab.cues("cues" + lab.tag);
    lab.connect(eeg, cues);
    double before = Lsl.clock();
    double origin = eegOrigin == 0 ? before - 0.4 : eegOrigin;
    lab.deliver(eeg, Lab.noise(100, 2), 2, i -> origin + i / Lab.RATE);
    cues.push("769", markerStamp);
    lab.await(() -> !lab.markers.isEmpty());
    double afterNewestSample = lab.markers.get(0).onsetSeconds() - lab.times.get(99);
    assertTrue(afterNewestSample > -0.01 && afterNewestSample < Lsl.clock() - before + 0.01);
  }

  @Test
  void readsANumericMarkerStreamThatDeclaresTenKilohertz() {
    Outlet eeg = lab.amplifier("amp");
    Outlet cues =
        lab.publish(
            new StreamFacts("c" + lab.tag, "Markers", "", 10_000, 1, "int32", List.of(), Map.of()));
    lab.connect(eeg, cues);
    double start = lab.deliver(eeg, Lab.noise(2500, 2), 2);
    double[] levels = {769, 769, 0, 770, 770};
    double[] seconds = {1, 1.0001, 1.0002, 2, 8};
    Lab.send(cues, levels, 1, 1, i -> start + seconds[i]);
    lab.await(() -> lab.markers.size() == 3);
    assertEquals(List.of("769", "770", "770"), lab.codes());
    assertEquals(start + 8, lab.markers.get(2).onsetSeconds(), 1e-6);
  }
}
