package org.imagobci.core.decode;

import java.util.List;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.command.ThresholdCurve;
import org.imagobci.core.recenter.Baseline;

/**
 * What calibration learnt beside the classifier.
 *
 * @param baselines where recentring starts, one for each band of the layout
 * @param potatoLimit the largest divergence of a clean window
 * @param falsePerMinute the rate of false commands that the user named
 * @param borrowed whether the model has never seen this person. Its baselines are then the
 *     identity, and the decoder takes the mean, the rest and the thresholds from the signal.
 */
public record Safeguards(
    List<Baseline> baselines,
    double potatoLimit,
    IdleState idle,
    ThresholdCurve cued,
    ThresholdCurve selfPaced,
    double falsePerMinute,
    boolean borrowed) {
  public Safeguards {
    baselines = List.copyOf(baselines);
  }

  /** The safeguards of a person's own calibration. */
  public Safeguards(
      List<Baseline> baselines,
      double potatoLimit,
      IdleState idle,
      ThresholdCurve cued,
      ThresholdCurve selfPaced,
      double falsePerMinute) {
    this(baselines, potatoLimit, idle, cued, selfPaced, falsePerMinute, false);
  }

  /** The safeguards of a model that was made from other people. */
  public static Safeguards borrowed(
      List<Baseline> baselines, double potatoLimit, IdleState idle, double falsePerMinute) {
    ThresholdCurve none = ThresholdCurve.unmeasured();
    return new Safeguards(baselines, potatoLimit, idle, none, none, falsePerMinute, true);
  }
}
