package org.imagobci.calibration.paper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.format.CovarianceFile;
import org.imagobci.io.format.Recordings;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calibration and evaluation on real EEG. The accuracy benchmark covers every decoder. */
class RecordedAccuracyTest {
  @Test
  void mdmHasThePublishedKappaOnTheSecondDayOfIv2a() {
    double sum = 0;
    for (int person = 1; person <= 9; person++) {
      Model model = calibrate("mdm", List.of(PublicData.file("bci-iv-2a/A0" + person + "T.npz")));
      Evaluator evaluator = new Evaluator(model, DecoderSettings.of(AdaptMode.NONE));
      evaluator.add(CovarianceFile.read(PublicData.file("bci-iv-2a/A0" + person + "E.npz")));
      sum += evaluator.result().kappa();
    }
    assertEquals(0.521, sum / 9, 0.005);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mdm", "dplm-mdm", "glrsq"})
  void decodesThreeInFourFeedbackTrials(String decoder) {
    Model model = calibrate(decoder, runs("calibration-", 4));
    Evaluator evaluator = new Evaluator(model, DecoderSettings.of(AdaptMode.RECENTER));
    runs("feedback1-", 3).forEach(file -> evaluator.add(Recordings.read(file)));
    assertEquals(60, evaluator.result().trials());
    assertTrue(evaluator.result().accuracy() >= 0.75, "found " + evaluator.result().accuracy());
  }

  private static List<Path> runs(String prefix, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(run -> PublicData.file("left-right/" + prefix + run + ".edf"))
        .toList();
  }

  private static Model calibrate(String decoder, List<Path> files) {
    return Calibrator.calibrate(files, new CalibrationOptions().decoder(decoder), Progress.NONE)
        .model();
  }
}
