package org.imagobci.core.classify.paper;

import java.util.Arrays;
import org.imagobci.core.classify.Parameters;

/** Decides how far each prototype moves along its geodesic towards a labelled trial. */
public sealed interface PrototypeRule {
  /**
   * Writes, for each prototype, the share of the way that it moves; a negative share moves it away.
   *
   * @param squaredDistances from the trial to each prototype
   * @param owners the class of each prototype
   */
  void steps(double[] squaredDistances, int[] owners, int label, double[] steps);

  /** The stored step with this rule's numbers added. */
  Parameters addTo(Parameters stored);

  /** The nearest prototype of the class, or with {@code own} false, of any other class. */
  static int nearest(double[] squaredDistances, int[] owners, int label, boolean own) {
    int best = -1;
    for (int p = 0; p < owners.length; p++) {
      if ((owners[p] == label) == own
          && (best < 0 || squaredDistances[p] < squaredDistances[best])) {
        best = p;
      }
    }
    return best;
  }

  /** A running Riemannian mean: the trial's own class moves by a fixed share. */
  record RunningMean(double weight) implements PrototypeRule {
    @Override
    public void steps(double[] squaredDistances, int[] owners, int label, double[] steps) {
      for (int p = 0; p < owners.length; p++) {
        steps[p] = owners[p] == label ? weight : 0;
      }
    }

    @Override
    public Parameters addTo(Parameters stored) {
      return stored.with("weight", weight);
    }
  }

  /**
   * GLRSQ (Tang, Fan and Tiňo, algorithm 2). With J the nearest right prototype, K the nearest
   * wrong one and μ = (δJ − δK) / (δJ + δK), it descends the logistic Φ(sharpness · μ).
   *
   * @param rate α
   */
  record Quantization(double rate, double sharpness) implements PrototypeRule {
    /** Small matrices lie close together, where the paper's step would overshoot. */
    private static final double LONGEST_STEP = 0.05;

    @Override
    public void steps(double[] squaredDistances, int[] owners, int label, double[] steps) {
      int right = nearest(squaredDistances, owners, label, true);
      int wrong = nearest(squaredDistances, owners, label, false);
      double sum = squaredDistances[right] + squaredDistances[wrong];
      double margin = (squaredDistances[right] - squaredDistances[wrong]) / sum;
      double logistic = 1 / (1 + Math.exp(-sharpness * margin));
      // sJ = α Φ (1 − Φ) 4 δK / (δJ + δK)², and sK likewise with −δJ
      double pull = rate * logistic * (1 - logistic) * 4 / (sum * sum);
      Arrays.fill(steps, 0);
      if (Double.isFinite(pull)) {
        steps[right] = Math.min(LONGEST_STEP, pull * squaredDistances[wrong]);
        steps[wrong] = -Math.min(LONGEST_STEP, pull * squaredDistances[right]);
      }
    }

    @Override
    public Parameters addTo(Parameters stored) {
      return stored.with("rate", rate).with("sharpness", sharpness);
    }
  }
}
