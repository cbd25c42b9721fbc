package org.imagobci.calibration.calibrate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.imagobci.calibration.report.Report;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;

/** A good score that may not come from the imagery asked for gets a warning. */
class CautionsTest {
  private static final SimulationSettings CAP = SimulationSettings.of(16, 128);
  private final Recording hands = SimulatedSession.record(CAP, 1, List.of("left", "right"), 25);

  @Test
  void ordinaryImageryGetsNone() {
    Summary summary = calibrate("left=769,right=770", hands).summary();
    assertEquals(List.of(), summary.warnings());
    assertTrue(summary.verdict().startsWith("Above chance: "), summary.verdict());
  }

  @Test
  void swappedHandsAreNotGreen() {
    Calibration calibration = calibrate("left=770,right=769", hands);
    assertOnlyWarning("mirrored", calibration);
    assertTrue(calibration.summary().aboveChance());
    String page = Report.html(calibration);
    assertTrue(page.contains("The hands look mirrored"));
    assertFalse(page.contains("verdict good"));
  }

  @Test
  void oneHandAgainstRestCanBeMirroredToo() {
    Recording run = SimulatedSession.record(CAP, 1, List.of("right", "rest"), 25);
    String rest =
        Sessions.cues(run).stream()
            .map(Event::code)
            .filter(c -> !c.equals("770"))
            .findFirst()
            .orElseThrow();
    assertEquals(List.of(), calibrate("rest=" + rest + ",right=770", run).summary().warnings());
    assertOnlyWarning("mirrored", calibrate("rest=" + rest + ",left=770", run));
  }

  @Test
  void lateMarkersShowTheClassBeforeItsCue() {
    List<Event> late =
        Sessions.cues(hands).stream()
            .map(cue -> new Event(cue.onsetSeconds() + 2, cue.durationSeconds() - 2, cue.code()))
            .toList();
    assertOnlyWarning(
        "before its cue", calibrate("left=769,right=770", Sessions.withEvents(hands, late)));
  }

  @Test
  void aFrownWithOneClassIsAtTheRim() {
    float[] forehead = hands.samples()[CAP.labels().indexOf("Fp1")];
    Random random = new Random(1);
    for (Event cue : Sessions.cues(hands)) {
      int from = (int) (cue.onsetSeconds() * CAP.rateHz());
      for (int i = 0; cue.code().equals("769") && i < cue.durationSeconds() * CAP.rateHz(); i++) {
        forehead[from + i] += (float) (20 * random.nextGaussian());
      }
    }
    Calibration calibration = calibrate("left=769,right=770", hands);
    assertOnlyWarning("rim", calibration);
    assertTrue(calibration.summary().warnings().get(0).contains("Fp1"));
  }

  @Test
  void leftRightIsMirroredAndCuedEarly() {
    Summary summary =
        Calibrator.calibrate(
                IntStream.rangeClosed(1, 4)
                    .mapToObj(run -> PublicData.file("left-right/calibration-" + run + ".edf"))
                    .toList(),
                new CalibrationOptions().decoder("mdm"),
                Progress.NONE)
            .summary();
    assertTrue(
        summary.verdict().contains("mirrored and the class shows before"), summary.verdict());
  }

  private static Calibration calibrate(String classes, Recording run) {
    return Sessions.calibrate(new CalibrationOptions().decoder("mdm").classes(classes), run);
  }

  private static void assertOnlyWarning(String words, Calibration calibration) {
    List<String> warnings = calibration.summary().warnings();
    assertEquals(1, warnings.size(), warnings.toString());
    assertTrue(warnings.get(0).contains(words), warnings.get(0));
    assertTrue(calibration.summary().verdict().contains(words), calibration.verdict());
  }
}
