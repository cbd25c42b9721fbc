package org.imagobci.core.classify.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Recursive least squares between two classes, in the dual: β = Hᵀ (HHᵀ + λI)⁻¹ y. It keeps the
 * Cholesky factor of the n by n matrix and updates it as rows come and go, so that the cost follows
 * the remembered trials and not the 2000 hidden units.
 */
final class DualRidge {
  private final double lambda;
  private final List<double[]> rows = new ArrayList<>();
  private final List<Boolean> positive = new ArrayList<>();

  /** The lower triangle, row by row. */
  private final List<double[]> factor = new ArrayList<>();

  private final double[] weights;
  private double threshold;

  DualRidge(int size, double lambda) {
    this.lambda = lambda;
    weights = new double[size];
  }

  DualRidge copy() {
    DualRidge copy = new DualRidge(weights.length, lambda);
    copy.rows.addAll(rows);
    copy.positive.addAll(positive);
    factor.forEach(line -> copy.factor.add(line.clone()));
    System.arraycopy(weights, 0, copy.weights, 0, weights.length);
    copy.threshold = threshold;
    return copy;
  }

  /** Positive on the side of the first class, as of the last {@link #solve}. */
  double margin(double[] row) {
    return dot(weights, row, weights.length) - threshold;
  }

  /** Remembers the row itself, which must not change afterwards. */
  void add(double[] row, boolean first) {
    int n = rows.size();
    double[] line = new double[n + 1];
    for (int i = 0; i < n; i++) {
      line[i] = dot(rows.get(i), row, row.length);
    }
    divideByFactor(line);
    line[n] = Math.sqrt(dot(row, row, row.length) + lambda - dot(line, line, n));
    rows.add(row);
    positive.add(first);
    factor.add(line);
  }

  /** Forgets the oldest row of one class. */
  void forget(boolean first) {
    int gone = positive.indexOf(first);
    rows.remove(gone);
    positive.remove(gone);
    factor.remove(gone);
    // Each later line is now one entry too long; Givens rotations make the factor triangular again.
    for (int j = gone; j < factor.size(); j++) {
      double length = Math.hypot(factor.get(j)[j], factor.get(j)[j + 1]);
      double cos = factor.get(j)[j] / length;
      double sin = factor.get(j)[j + 1] / length;
      for (int i = j; i < factor.size(); i++) {
        double[] line = factor.get(i);
        double left = line[j];
        line[j] = cos * left + sin * line[j + 1];
        line[j + 1] = cos * line[j + 1] - sin * left;
      }
    }
  }

  /**
   * Brings the weights up to date. Each class has half the targets' mass and the threshold lies
   * midway between the class means, so that training one class alone does not favour it.
   */
  void solve() {
    int n = rows.size();
    double firsts = positive.stream().filter(side -> side).count();
    double[] targets = new double[n];
    Arrays.setAll(targets, i -> positive.get(i) ? n / (2 * firsts) : -n / (2 * (n - firsts)));
    double[] dual = targets.clone();
    divideByFactor(dual);
    divideByTranspose(dual);
    Arrays.fill(weights, 0);
    threshold = 0;
    for (int i = 0; i < n; i++) {
      double[] row = rows.get(i);
      double share = dual[i];
      for (int j = 0; j < weights.length; j++) {
        weights[j] += share * row[j];
      }
      // The output for a remembered row is y − λα.
      threshold += (targets[i] - lambda * share) * Math.abs(targets[i]) / n;
    }
  }

  private void divideByFactor(double[] vector) {
    for (int i = 0; i < factor.size(); i++) {
      double[] line = factor.get(i);
      vector[i] = (vector[i] - dot(line, vector, i)) / line[i];
    }
  }

  private void divideByTranspose(double[] vector) {
    for (int i = factor.size() - 1; i >= 0; i--) {
      double[] line = factor.get(i);
      vector[i] /= line[i];
      for (int j = 0; j < i; j++) {
        vector[j] -= vector[i] * line[j];
      }
    }
  }

  /** Two sums, so that an addition need not wait for the one before it. */
  private static double dot(double[] a, double[] b, int length) {
    double even = length % 2 == 0 ? 0 : a[length - 1] * b[length - 1];
    double odd = 0;
    for (int i = 1; i < length; i += 2) {
      even += a[i - 1] * b[i - 1];
      odd += a[i] * b[i];
    }
    return even + odd;
  }
}
