package org.imagobci.core.decode;

import java.util.List;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.signal.Montage;

/**
 * Everything that a calibration yields and a decoder needs.
 *
 * @param decoder the method's name, such as {@code glrsq}
 * @param montage its rate is 0 for a model of ready-made covariances, which decodes no signal
 * @param classifier the softmax of its scores is the probabilities
 */
public record Model(
    String decoder,
    TrialRules rules,
    Montage montage,
    Layout layout,
    Parameters classifier,
    Safeguards safeguards,
    Score score) {
  /** The cross-validated score of the calibration. */
  public record Score(int trials, double accuracy, double kappa, boolean aboveChance) {}

  public List<String> classes() {
    return rules.classes();
  }

  public boolean decodesSignals() {
    return montage.rateHz() > 0;
  }

  public double hopSeconds() {
    return layout.hopSamples() / montage.rateHz();
  }

  /** How far back a decision looks. */
  public double windowSeconds() {
    return layout.spanHops() * hopSeconds();
  }
}
