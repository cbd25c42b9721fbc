package org.imagobci.core.decode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.command.CommandMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Recentring, guarded learning and checkpoints, through the decoder. */
class AdaptationTest {
  @Test
  void recentringRecoversFromAChangeOfGainThatBreaksTheStaticModel() {
    assertTrue(accuracyAfterShift(AdaptMode.NONE) < 0.6);
    assertTrue(accuracyAfterShift(AdaptMode.RECENTER) > 0.95);
  }

  @ParameterizedTest
  @EnumSource(names = {"RECENTER", "SUPERVISED"})
  void tenMinutesOfOneHandAndThenSwappedLabelsDoNoHarm(AdaptMode mode) {
    Rig rig = trained(mode);
    double before = rig.accuracy();
    for (int i = 0; i < 75; i++) {
      rig.trial(0, 0);
    }
    assertEquals(before, rig.accuracy(), 0.02);
    List<Lesson> lessons =
        IntStream.range(0, 30).mapToObj(i -> rig.trial(i % 2, 1 - i % 2)).toList();
    assertEquals(
        mode == AdaptMode.SUPERVISED ? 1 : 0, Collections.frequency(lessons, Lesson.ROLLBACK));
    assertEquals(before, rig.accuracy(), 0.02);
  }

  @Test
  void learningGoesOnWhenTheLabelsMakeSenseAgain() {
    Rig rig = trained(AdaptMode.SUPERVISED);
    List<Lesson> swapped =
        IntStream.range(0, 10).mapToObj(i -> rig.trial(i % 2, 1 - i % 2)).toList();
    List<Lesson> mended = IntStream.range(0, 6).mapToObj(i -> rig.trial(i % 2, i % 2)).toList();
    assertEquals(Lesson.SKIPPED, swapped.get(9));
    assertEquals(Lesson.LEARNT, mended.get(5));
  }

  @Test
  void aTrialThatIsLearntAheadOfItsEndCountsOnceAndChangesNoResult() {
    Rig usual = trained(AdaptMode.SUPERVISED);
    usual.trial(0, 0);
    Rig ahead = trained(AdaptMode.SUPERVISED);
    ahead.play(Rig.REST, 4);
    ahead.decoder.startTrial(0, 0);
    ahead.play(0, 4);
    ahead.decoder.learnFromTrial();
    assertEquals(11, ahead.decoder.adaptation().lessons());
    assertEquals(Lesson.LEARNT, ahead.decoder.endTrial());
    assertEquals(usual.trial(1, 1), ahead.trial(1, 1));
    assertEquals(12, ahead.decoder.adaptation().lessons());
    assertEquals(usual.leftProbabilities, ahead.leftProbabilities);
  }

  @Test
  void aSpoiltTrialTeachesNothing() {
    Rig rig = trained(AdaptMode.SUPERVISED);
    rig.decoder.startTrial(0, 0);
    rig.play(new double[4 * Rig.RATE_HZ * Rig.CHANNELS], 16);
    assertEquals(Lesson.SKIPPED, rig.decoder.endTrial());
    assertEquals(10, rig.decoder.adaptation().lessons());
  }

  @Test
  void pauseFreezesAndResetForgets() {
    Rig rig = trained(AdaptMode.SUPERVISED);
    Adaptation adaptation = rig.decoder.adaptation();
    double adapted = leftProbability(adaptation);
    adaptation.pause(true);
    assertEquals(Lesson.SKIPPED, rig.trial(0, 0));
    assertEquals(adapted, leftProbability(adaptation));
    adaptation.reset();
    assertEquals(
        leftProbability(new Adaptation(Rig.model(), AdaptMode.NONE)),
        leftProbability(adaptation),
        1e-9);
    assertNotEquals(adapted, leftProbability(adaptation), 1e-6);
  }

  @Test
  void aCheckpointCarriesOnWhereItWas() {
    Adaptation first = trained(AdaptMode.SUPERVISED).decoder.adaptation();
    Adaptation second = new Adaptation(Rig.model(), AdaptMode.SUPERVISED);
    second.resume(first.checkpoint());
    assertEquals(leftProbability(first), leftProbability(second), 1e-9);
    assertThrows(ImagoException.class, () -> second.resume(Parameters.of("checkpoint")));
  }

  private static double leftProbability(Adaptation adaptation) {
    double[] probabilities = new double[2];
    adaptation.classify(new DMatrixRMaj[] {CommonOps_DDRM.diag(25, 20)}, probabilities);
    return probabilities[0];
  }

  private static Rig trained(AdaptMode mode) {
    Rig rig = new Rig(mode, CommandMode.AUTO);
    IntStream.range(0, 10).forEach(i -> rig.trial(i % 2, i % 2));
    return rig;
  }

  private static double accuracyAfterShift(AdaptMode mode) {
    Rig rig = new Rig(mode, CommandMode.AUTO);
    IntStream.range(0, 60).forEach(i -> rig.trial(i % 2, i % 2));
    rig.gain = 3;
    IntStream.range(0, 20).forEach(i -> rig.trial(i % 2, i % 2));
    return rig.accuracy();
  }
}
