package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** MIBIF: ranks single features by their mutual information with the class, by Parzen windows. */
final class MutualInformation {
  private MutualInformation() {}

  /** The features' positions, the most informative first, judged on the training trials. */
  static int[] rank(double[][] rows, TrialLabels labels, int[] training) {
    int[] classOf = labels.at(training);
    double[] left = new double[rows[0].length];
    Arrays.setAll(
        left,
        feature ->
            entropyLeft(
                Arrays.stream(training).mapToDouble(trial -> rows[trial][feature]).toArray(),
                classOf,
                labels.classes()));
    return IntStream.range(0, left.length)
        .boxed()
        .sorted(Comparator.comparingDouble(feature -> left[feature]))
        .mapToInt(feature -> feature)
        .toArray();
  }

  /** H(class | x), the only part of I = H(class) − H(class | x) that depends on the feature. */
  private static double entropyLeft(double[] values, int[] classOf, int classes) {
    int n = values.length;
    // Silverman's rule: h = σ (4 / 3n)^(1/5)
    double width = Math.sqrt(StatUtils.variance(values)) * Math.pow(4.0 / (3 * n), 0.2);
    if (!(width > 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double[][] densities = new double[n][classes];
    for (int i = 0; i < n; i++) {
      densities[i][classOf[i]]++;
      for (int j = 0; j < i; j++) {
        double apart = (values[i] - values[j]) / width;
        double kernel = Math.exp(-apart * apart / 2);
        densities[i][classOf[j]] += kernel;
        densities[j][classOf[i]] += kernel;
      }
    }
    double entropy = 0;
    for (double[] byClass : densities) {
      double total = StatUtils.sum(byClass);
      for (double density : byClass) {
        entropy -= density > 0 ? density / total * Math.log(density / total) / n : 0;
      }
    }
    return entropy;
  }
}
