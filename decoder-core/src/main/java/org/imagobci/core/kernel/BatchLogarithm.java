package org.imagobci.core.kernel;

import java.util.Objects;
import org.ejml.data.DMatrixRMaj;

/**
 * Matrix logarithms without eigenvectors: with A = Q T Qᵀ, log A = Q log(T) Qᵀ, and log T is a sum
 * of inverses of shifted tridiagonals ({@link LogRule}), each of which costs only n².
 */
final class BatchLogarithm {
  private final Batch batch;
  private final int size;
  private final int lanes = Simd.LOOPS.lanes();
  private final double[] logScales = new double[lanes];
  private final double[] reciprocals;
  private final double[] solution;

  BatchLogarithm(Batch batch, int size) {
    this.batch = batch;
    this.size = size;
    reciprocals = new double[size * lanes];
    solution = new double[size * lanes];
  }

  /**
   * Takes the logarithms of up to one vector of matrices. Returns a bit for each one that it left
   * alone, as not positive definite or too ill-conditioned.
   */
  int apply(DMatrixRMaj[] a, int first, int count, DMatrixRMaj[] out) {
    for (int lane = 0; lane < lanes; lane++) {
      DMatrixRMaj matrix = a[first + Math.min(lane, count - 1)];
      Shapes.require(matrix, size, size);
      Batch.put(matrix, batch.rows(), lane, lanes);
    }
    batch.reduce(true);
    solveComparison();
    int left = 0;
    double widest = 0;
    for (int lane = 0; lane < lanes; lane++) {
      double reach = centre(lane);
      if (LogRule.reaching(reach) == null) {
        left |= 1 << lane;
      } else {
        widest = Math.max(widest, reach);
      }
    }
    LogRule rule = Objects.requireNonNull(LogRule.reaching(widest));
    batch.sumResolvents(rule);
    for (int lane = 0; lane < count; lane++) {
      if ((left >> lane & 1) == 0) {
        take(lane, rule.constant() + logScales[lane], out[first + lane]);
      }
    }
    return left;
  }

  /**
   * Solves M x = 1, where M is T with −|T(i, j)| beside the diagonal. The largest x is the ∞-norm
   * of T⁻¹, and so bounds 1 / λ. A pivot that is not positive leaves NaN.
   */
  private void solveComparison() {
    double[] d = batch.diagonal();
    double[] e = batch.beside();
    for (int at = 0; at < size * lanes; at++) {
      double ratio = at < lanes ? 0 : Math.abs(e[at]) * reciprocals[at - lanes];
      double pivot = d[at] - ratio * Math.abs(e[at]);
      reciprocals[at] = pivot > 0 ? 1 / pivot : Double.NaN;
      solution[at] = at < lanes ? 1 : 1 + ratio * solution[at - lanes];
    }
    for (int at = size * lanes - 1; at >= 0; at--) {
      int below = at + lanes;
      double carried = below < size * lanes ? Math.abs(e[below]) * solution[below] : 0;
      solution[at] = (solution[at] + carried) * reciprocals[at];
    }
  }

  /** Scales a lane's T so that its spectrum lies around 1; returns a bound on |log λ|, or NaN. */
  private double centre(int lane) {
    double[] d = batch.diagonal();
    double[] e = batch.beside();
    double largest = 0;
    double largestInverse = 0;
    for (int at = lane; at < size * lanes; at += lanes) {
      double below = at + lanes < size * lanes ? Math.abs(e[at + lanes]) : 0;
      largest = Math.max(largest, d[at] + Math.abs(e[at]) + below);
      largestInverse = Math.max(largestInverse, solution[at]);
    }
    double scale = Math.sqrt(largestInverse / largest);
    for (int at = lane; at < size * lanes; at += lanes) {
      d[at] *= scale;
      e[at] *= scale;
    }
    logScales[lane] = -Math.log(scale);
    double reach = Math.log(largest * scale);
    return Math.abs(logScales[lane]) + reach < Batch.MAX_LOG ? reach : Double.NaN;
  }

  private void take(int lane, double onDiagonal, DMatrixRMaj out) {
    out.reshape(size, size);
    double[][] rows = batch.rows();
    double[] data = out.data;
    for (int i = 0; i < size; i++) {
      double[] row = rows[i];
      for (int j = 0; j <= i; j++) {
        double value = row[j * lanes + lane];
        data[i * size + j] = value;
        data[j * size + i] = value;
      }
      data[i * size + i] += onDiagonal;
    }
  }
}
