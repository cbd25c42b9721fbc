package org.imagobci.calibration.prior;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.imagobci.calibration.calibrate.Sessions;
import org.imagobci.calibration.evaluate.Evaluation;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StarterTest {
  private static final TrialRules HANDS = Starter.rules(null);

  private static Model fit(String labels, double rateHz) {
    return Starter.fit(Prior.builtIn(), List.of(labels.split(" ")), rateHz, HANDS);
  }

  private static Evaluation evaluate(TrialRules rules, AdaptMode mode, Recording run) {
    Evaluator evaluator =
        new Evaluator(Starter.fit(Prior.builtIn(), run, rules), DecoderSettings.of(mode));
    evaluator.add(run);
    return evaluator.result();
  }

  @ParameterizedTest
  @CsvSource({
    "3, 512, left, right",
    "8, 125, right, left",
    "32, 128, rest, right",
    "8, 250, left, rest"
  })
  void decodesAStrangerOnAnyCapAndRate(int channels, double rateHz, String first, String second) {
    Recording run =
        SimulatedSession.record(
            SimulationSettings.of(channels, rateHz), 3, List.of(first, second), 15);
    Evaluation result = evaluate(Starter.rules(first + "," + second), AdaptMode.NONE, run);
    assertEquals(30, result.trials());
    assertTrue(result.balancedAccuracy() >= 0.7, "accuracy " + result.balancedAccuracy());
  }

  @Test
  void decodesAfterAnAverageReferenceAtAnotherGain() {
    Recording run = Sessions.run();
    float[][] samples = new float[run.samples().length][run.length()];
    for (int i = 0; i < run.length(); i++) {
      double mean = 0;
      for (float[] channel : run.samples()) {
        mean += channel[i] / samples.length;
      }
      for (int channel = 0; channel < samples.length; channel++) {
        samples[channel][i] = (float) (3 * (run.samples()[channel][i] - mean));
      }
    }
    Evaluation result =
        evaluate(HANDS, AdaptMode.RECENTER, Sessions.withChannels(run, run.channels(), samples));
    assertTrue(result.accuracy() >= 0.8, "accuracy " + result.accuracy());
    assertTrue(result.gatedShare() < 0.1, "gated " + result.gatedShare());
  }

  @Test
  void learnsAMirroredPersonWithoutARollback() {
    Recording run = Sessions.run(128, 2, 20);
    TrialRules mirrored = Starter.rulesOf(Map.of("769", "right", "770", "left"));
    assertTrue(evaluate(mirrored, AdaptMode.RECENTER, run).accuracy() < 0.3);
    Evaluation learning = evaluate(mirrored, AdaptMode.SUPERVISED, run);
    assertTrue(learning.accuracy() > 0.7, "accuracy " + learning.accuracy());
    assertEquals(0, learning.rollbacks());
  }

  @Test
  void readsTheMotorElectrodesInAnySpelling() {
    assertEquals(
        List.of("T3", "c3.", "EEG-C4-REF", "T4"),
        fit("Fp1 T3 c3. Ch9 O1 EEG-C4-REF T4", 250).montage().usedLabels());
    List<String> dense = SimulationSettings.of(64, 250).labels();
    List<String> used = Starter.fit(Prior.builtIn(), dense, 250, HANDS).montage().usedLabels();
    assertEquals(15, used.size());
    assertTrue(used.containsAll(List.of("C3", "Cz", "C4")));
    assertFalse(used.contains("Fp1"));
  }

  @Test
  void dropsTheBandsThatALowRateCannotHold() {
    assertEquals(Prior.BANDS.subList(1, 3), fit("C3 Cz C4", 50).layout().bands());
    assertThrows(ImagoException.class, () -> fit("C3 Cz C4", 20));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Ch1 Ch2 Ch3", "TP9 AF7 AF8 TP10", "C3 Cz Pz", "C3 C3 C4"})
  void namesTheMontageFlagWhereLabelsDoNotCoverBothHands(String labels) {
    String message = assertThrows(ImagoException.class, () -> fit(labels, 250)).getMessage();
    assertTrue(message.contains("--montage"), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"left", "left,feet", "left,right,rest", "right=T1,right=T2"})
  void refusesOtherClasses(String classes) {
    String message = assertThrows(ImagoException.class, () -> Starter.rules(classes)).getMessage();
    assertTrue(message.contains("two of left, right and rest"), message);
  }

  @Test
  void isTheSameFileEveryTime(@TempDir Path folder) {
    Path first = folder.resolve("first.imago");
    Path second = folder.resolve("second.imago");
    ModelFile.write(first, fit("C3 Cz C4 P3 P4", 250));
    ModelFile.write(second, fit("C3 Cz C4 P3 P4", 250));
    assertEquals(ModelFile.fingerprint(first), ModelFile.fingerprint(second));
    assertTrue(ModelFile.read(first).safeguards().borrowed());
  }
}
