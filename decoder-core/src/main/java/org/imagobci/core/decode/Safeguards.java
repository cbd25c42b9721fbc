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
 */
public record Safeguards(
    List<Baseline> baselines,
    double potatoLimit,
    IdleState idle,
    ThresholdCurve cued,
    ThresholdCurve selfPaced,
    double falsePerMinute) {
  public Safeguards {
    baselines = List.copyOf(baselines);
  }
}
