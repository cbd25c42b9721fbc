package org.imagobci.core.decode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.classify.paper.PrototypeRule;
import org.imagobci.core.classify.paper.Prototypes;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.command.ThresholdCurve;
import org.imagobci.core.recenter.Baseline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A command needs effort, as measured against the person's own rest. */
class EffortTest {
  private static final int RIGHT = 1;

  @ParameterizedTest
  @EnumSource(AdaptMode.class)
  void aCuedPersonWhoRestsEarnsLittleAndOneWhoTriesEarnsAll(AdaptMode mode) {
    for (Model model : List.of(Rig.model(), oneHand())) {
      Rig rig = new Rig(model, new DecoderSettings(mode, CommandMode.CUED, null));
      // At this gain rest looks like the right hand to the calibration.
      rig.gain = 0.6;
      // Two a minute are 0.13 a trial, give or take 0.03 in so many.
      double unearned = commanded(rig, 200, Rig.REST);
      assertTrue(unearned <= 0.19, model.classes() + ": " + unearned);
      assertTrue(commanded(rig, 20, RIGHT) >= 0.95);
    }
  }

  @Test
  void theNamedRateAndTheDifficultyLowerTheCommandsAtRest() {
    Rig strict = new Rig(oneHand(), new DecoderSettings(AdaptMode.RECENTER, CommandMode.CUED, 0.3));
    assertTrue(commanded(strict, 200, Rig.REST) <= 0.05);
    Rig hard = new Rig(oneHand(), new DecoderSettings(AdaptMode.RECENTER, CommandMode.CUED, null));
    hard.decoder.difficulty(1);
    assertTrue(commanded(hard, 200, Rig.REST) <= 0.02);
    assertThrows(ImagoException.class, () -> hard.decoder.difficulty(-0.1));
  }

  @Test
  void aLongRestFiresAtAboutTheNamedRate() {
    Rig rig = new Rig(oneHand(), DecoderSettings.of(AdaptMode.RECENTER));
    rig.play(Rig.REST, 30 * 60);
    assertTrue(rig.commands.size() > 20 && rig.commands.size() <= 70, "" + rig.commands.size());
  }

  @Test
  void whichClassIsCuedDoesNotSteerRecentring() {
    Rig left = new Rig(AdaptMode.RECENTER, CommandMode.AUTO);
    Rig right = new Rig(AdaptMode.RECENTER, CommandMode.AUTO);
    for (int i = 0; i < 40; i++) {
      left.trial(Rig.REST, 0);
      right.trial(Rig.REST, 1);
    }
    assertEquals(left.leftProbabilities, right.leftProbabilities);
  }

  @Test
  void restingThroughCuesTeachesLittle() {
    Rig rig = new Rig(oneHand(), DecoderSettings.of(AdaptMode.SUPERVISED));
    commanded(rig, 60, Rig.REST);
    long whileResting = rig.decoder.adaptation().lessons();
    assertTrue(whileResting <= 15, "" + whileResting);
    Rig trying = new Rig(oneHand(), DecoderSettings.of(AdaptMode.SUPERVISED));
    commanded(trying, 30, RIGHT);
    // Pauses stand in for rest trials, so the guard does not stop at eight of one class.
    assertTrue(trying.decoder.adaptation().lessons() >= 25);
  }

  @Test
  void imageryThatLingersDoesNotAnswerTheNextCue() {
    Rig rig = new Rig(oneHand(), new DecoderSettings(AdaptMode.NONE, CommandMode.CUED, 0.1));
    rig.play(Rig.REST, 30);
    for (int i = 0; i < 10; i++) {
      rig.trial(RIGHT, RIGHT);
      rig.decoder.startRestTrial(0);
      rig.play(Rig.REST, 4);
      rig.decoder.endTrial();
    }
    assertEquals(Collections.nCopies(10, RIGHT), rig.commands);
  }

  @Test
  void effortFiresInARestTrialOfAModelWithoutThatClass() {
    Rig rig = new Rig(AdaptMode.SUPERVISED, CommandMode.CUED);
    rig.play(Rig.REST, 20);
    rig.decoder.startRestTrial(0);
    rig.play(RIGHT, 4);
    rig.decoder.endTrial();
    assertEquals(List.of(RIGHT), rig.commands);
    assertEquals(0, rig.decoder.adaptation().lessons());
  }

  @Test
  void aBorrowedModelHoldsCommandsUntilItHasSeenRest() {
    DMatrixRMaj identity = CommonOps_DDRM.identity(2);
    Safeguards borrowed =
        Safeguards.borrowed(List.of(Baseline.of(0, identity, List.of())), 0.8, fall(1), 2);
    Rig rig = new Rig(oneHand(1, borrowed), DecoderSettings.of(AdaptMode.RECENTER));
    rig.play(Rig.REST, 16);
    rig.trial(RIGHT, RIGHT);
    assertEquals(List.of(), rig.commands);
    assertNotNull(rig.decoder.held());
    rig.play(Rig.REST, 10);
    assertFalse(rig.decoder.awaitsRest());
    assertNull(rig.decoder.held());
    assertTrue(commanded(rig, 10, RIGHT) >= 0.9);
  }

  /** The share of trials, all cued for the right hand, in which a command fires. */
  private static double commanded(Rig rig, int trials, int imagined) {
    int answered = 0;
    for (int i = 0; i < trials; i++) {
      rig.play(Rig.REST, 4);
      rig.commands.clear();
      rig.decoder.startTrial(RIGHT, 0);
      rig.play(imagined, 4);
      rig.decoder.endTrial();
      answered += rig.commands.isEmpty() ? 0 : 1;
    }
    return (double) answered / trials;
  }

  private static Model oneHand() {
    ThresholdCurve none = ThresholdCurve.unmeasured();
    Baseline baseline = Baseline.of(0, CommonOps_DDRM.diag(20, 33), List.of());
    return oneHand(33, new Safeguards(List.of(baseline), 0.8, fall(33), none, none, 2));
  }

  private static Model oneHand(double restPower, Safeguards safeguards) {
    DMatrixRMaj[] means = {
      CommonOps_DDRM.diag(restPower, restPower), CommonOps_DDRM.diag(restPower / 4, restPower)
    };
    Model hands = Rig.model();
    return new Model(
        "mdm",
        new TrialRules(List.of("rest", "right"), Map.of(), 0.5, 4),
        hands.montage(),
        hands.layout(),
        new Prototypes(means, new int[] {0, 1}, new PrototypeRule.RunningMean(0.05)).parameters(),
        safeguards,
        hands.score());
  }

  /** Imagery is a fall of the first channel's power to under half. */
  private static IdleState fall(double restPower) {
    DMatrixRMaj first = new DMatrixRMaj(new double[][] {{1, 0}});
    return new IdleState(List.of(first), new double[] {-4}, 4 * Math.log(restPower / 2));
  }
}
