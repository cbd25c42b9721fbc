package org.imagobci.core.classify;

/** Turns scores into probabilities. */
public final class Softmax {
  private Softmax() {}

  /** p(k) = exp(s(k)) / Σ exp(s(j)). The two arrays may be the same. */
  public static void apply(double[] scores, double[] probabilities) {
    double top = scores[largest(scores)];
    double sum = 0;
    for (int k = 0; k < scores.length; k++) {
      probabilities[k] = Math.exp(scores[k] - top);
      sum += probabilities[k];
    }
    for (int k = 0; k < scores.length; k++) {
      probabilities[k] /= sum;
    }
  }

  /** The position of the first largest value. */
  public static int largest(double[] values) {
    int best = 0;
    for (int k = 1; k < values.length; k++) {
      if (values[k] > values[best]) {
        best = k;
      }
    }
    return best;
  }
}
