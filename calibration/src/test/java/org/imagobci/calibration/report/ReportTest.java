package org.imagobci.calibration.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Sessions;
import org.imagobci.calibration.pattern.Electrode;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final Calibration CALIBRATION =
      Sessions.calibrate(new CalibrationOptions(), Sessions.run());

  @Test
  void isOneSelfContainedPageWithEveryFigure() {
    String page = Report.html(CALIBRATION);
    for (String figure :
        List.of(
            "Above chance",
            "class=\"confusion\"",
            "mdm, dimension 8",
            "Accuracy over time",
            "Spectra at C3",
            "95% interval",
            "class=\"band\"",
            "class=\"scale\"",
            "Power of right at C3",
            "Made on 2",
            "Scalp pattern of left")) {
      assertTrue(page.contains(figure), figure);
    }
    assertFalse(
        Pattern.compile("<script|<link|src=|href=|https?:|NaN|Infinity").matcher(page).find());
  }

  @Test
  void namesStayText() {
    String name = "\"><img src=x onerror=alert(1)>%s";
    Recording run = Sessions.run();
    List<Channel> channels = new ArrayList<>(run.channels());
    channels.set(6, new Channel(name, "uV", true));
    channels.set(7, new Channel(name + "flat", "uV", true));
    Arrays.fill(run.samples()[7], 0);
    CalibrationOptions options =
        new CalibrationOptions().decoder("mdm").classes(name + "=769,</style>=770");
    String page =
        Report.html(
            Sessions.calibrate(options, Sessions.withChannels(run, channels, run.samples())));
    assertFalse(page.contains("<img"));
    assertEquals(page.indexOf("</style>"), page.lastIndexOf("</style>"));
    assertTrue(page.contains("Channel &quot;&gt;&lt;img src=x onerror=alert(1)&gt;%sflat"));
  }

  @Test
  void accuracyRisesOnlyAfterTheCue() {
    TimeCourse course = TimeCourse.of(CALIBRATION);
    assertEquals(0, course.seconds()[4]);
    assertEquals(
        0.5,
        course.shares().subList(0, 5).stream().mapToDouble(Share::value).average().orElseThrow(),
        0.2);
    assertTrue(
        course.shares().subList(12, 20).stream().mapToDouble(Share::value).average().orElseThrow()
            > 0.75);
  }

  @Test
  void eachHandsPatternPeaksOnTheOtherSide() {
    List<String> labels = CALIBRATION.summary().channels();
    for (int label = 0; label < 2; label++) {
      double[] pattern = new ScalpMaps(labels).pattern(CALIBRATION.classMeans(), label);
      double rightOverLeft = pattern[labels.indexOf("C4")] - pattern[labels.indexOf("C3")];
      assertTrue((label == 0 ? rightOverLeft : -rightOverLeft) > 0.3);
    }
  }

  @Test
  void powerFallsAgainstRestOnTheOtherSideAfterTheCue() {
    List<String> labels = CALIBRATION.summary().channels();
    PowerMaps maps = new PowerMaps(CALIBRATION);
    double[][] other = maps.decibels(1, labels.indexOf("C3"));
    double[][] same = maps.decibels(1, labels.indexOf("C4"));
    int mu = 3;
    double fall = IntStream.range(10, 18).mapToDouble(t -> other[t][mu]).sum() / 8;
    assertTrue(maps.rested() && fall < -2, fall + " dB");
    assertTrue(fall < IntStream.range(10, 18).mapToDouble(t -> same[t][mu]).sum() / 8 - 1);
    assertEquals(0, other[1][mu], 2);
  }

  @Test
  void placesElectrodesByTheirNames() {
    assertEquals(
        0, new Electrode(-0.5, 0).distance(Electrode.named("EEG C3-REF").orElseThrow()), 1e-9);
    assertEquals(0, new Electrode(1, 0).distance(Electrode.named("T4").orElseThrow()), 1e-9);
    assertEquals(
        0, new Electrode(-0.309, 0.951).distance(Electrode.named("Fp1.").orElseThrow()), 1e-3);
    assertEquals(0, new Electrode(0, -1).distance(Electrode.named("Oz").orElseThrow()), 1e-9);
    assertFalse(new ScalpMaps(List.of("Ch1", "Ch2", "Ch3")).possible());
  }
}
