package org.imagobci.calibration.pattern;

import java.util.List;
import java.util.Optional;
import org.imagobci.calibration.score.Confusion;
import org.imagobci.calibration.trial.Run;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.covariance.Layout;

/** Tests whether held-out windows that end by the cue already tell its class. */
public final class EarlyAnswerCheck {
  private static final double[] SECONDS = {-0.5, -0.25, 0};

  /** Strict, since cues that mostly alternate let the last trial's aftermath hint at the next. */
  private static final double SIGNIFICANCE = 0.001;

  private EarlyAnswerCheck() {}

  /**
   * @param heldOutBy for every trial of every run, in order, a classifier that did not learn from
   *     it
   */
  public static Optional<Caution> of(
      List<Run> runs, double rateHz, Layout layout, int classes, List<Classifier> heldOutBy) {
    Confusion early =
        new CueLockedScores(runs, rateHz, layout, classes, heldOutBy, SECONDS)
            .confusion(0, SECONDS.length);
    if (early.total() == 0 || early.pValue() >= SIGNIFICANCE) {
      return Optional.empty();
    }
    return Optional.of(
        new Caution(
            "the class shows before its cue",
            ("The class can be decoded before its cue, in %s of %s trials. The person knew it"
                    + " sooner, the markers are late, or something else gives it away.")
                .formatted(early.right(), early.total()),
            "Cue the classes in random order, and check that each marker is sent as its cue"
                + " appears."));
  }
}
