package org.imagobci.core.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * A = Q T Qᵀ with T tridiagonal, by Householder reflections from the last row up, for one matrix at
 * a time. {@link Batch} does the same for several.
 */
final class Tridiagonal {
  /** A row below this, in a matrix scaled to 1, counts as already reduced. */
  private static final double NEGLIGIBLE_SQUARE = 1e-200;

  final double[] diagonal;

  /** T(i, i − 1); the first entry is zero. */
  final double[] beside;

  private final int size;

  /** The matrix; once row m is reduced it holds u, of the reflection I − τ u uᵀ. */
  private final double[][] rows;

  private final double[] tau;
  private final double[] update;

  Tridiagonal(int size) {
    this.size = size;
    diagonal = new double[size];
    beside = new double[size];
    rows = Loops.rows(size, size);
    tau = new double[size];
    update = Loops.row(size);
  }

  /** Reduces a symmetric matrix. If it is not finite, T is NaN. */
  void reduce(DMatrixRMaj a) {
    Shapes.require(a, size, size);
    double unit = load(a);
    for (int m = size - 1; m > 0; m--) {
      diagonal[m] = unit * rows[m][m];
      beside[m] = unit * reflect(m);
    }
    diagonal[0] = unit * rows[0][0];
    beside[0] = 0;
  }

  /** Writes Qᵀ. */
  void basis(double[][] out) {
    for (int i = 0; i < size; i++) {
      Arrays.fill(out[i], 0);
      out[i][i] = 1;
    }
    for (int m = 2; m < size; m++) {
      // Q = Q − τ u (uᵀ Q), where only the leading m by m block differs from I so far
      double[] u = rows[m];
      Simd.LOOPS.combine(u, out, m, 0, m, update);
      for (int i = 0; i < m; i++) {
        Simd.LOOPS.addTwo(out[i], -tau[m] * u[i], update, 0, update, m);
      }
    }
    for (int i = 1; i < size; i++) {
      for (int j = 0; j < i; j++) {
        double swapped = out[i][j];
        out[i][j] = out[j][i];
        out[j][i] = swapped;
      }
    }
  }

  /**
   * Copies A over a power of two near its size, so that no square overflows; returns that power.
   */
  private double load(DMatrixRMaj a) {
    double total = 0;
    for (int i = 0; i < size; i++) {
      double ofRow = 0;
      for (int j = 0; j <= i; j++) {
        ofRow += Math.abs(a.data[i * size + j]);
      }
      total += ofRow;
    }
    int exponent = Math.max(Math.getExponent(total), Double.MIN_EXPONENT);
    double unit = Double.isFinite(total) ? Math.scalb(1.0, exponent) : Double.NaN;
    double scale = 1 / unit;
    for (int i = 0; i < size; i++) {
      double[] row = rows[i];
      for (int j = 0; j < size; j++) {
        row[j] = scale * a.data[i * size + j];
      }
    }
    return unit;
  }

  /** Reflects row m onto its entry beside the diagonal, and returns that entry. */
  private double reflect(int m) {
    double[] u = rows[m];
    double last = u[m - 1];
    double rest = dot(u, u, m - 1);
    if (!(rest > NEGLIGIBLE_SQUARE)) {
      tau[m] = 0;
      return last;
    }
    double square = rest + last * last;
    double norm = Math.copySign(Math.sqrt(square), last);
    u[m - 1] += norm;
    tau[m] = 1 / (square + last * norm);
    // p = τ A u; w = p − (τ uᵀp / 2) u; A = A − u wᵀ − w uᵀ
    Simd.LOOPS.combine(u, rows, m, 0, m, update);
    double along = tau[m] * dot(u, update, m) / 2;
    for (int j = 0; j < m; j++) {
      update[j] = tau[m] * (update[j] - along * u[j]);
    }
    // The loops may run on to the end of a vector, where they must change nothing.
    Arrays.fill(u, m, m + Loops.MAX_LANES, 0);
    Arrays.fill(update, m, m + Loops.MAX_LANES, 0);
    for (int i = 0; i < m; i++) {
      Simd.LOOPS.addTwo(rows[i], -u[i], update, -update[i], u, m);
    }
    return -norm;
  }

  private static double dot(double[] x, double[] y, int length) {
    double sum = 0;
    for (int j = 0; j < length; j++) {
      sum += x[j] * y[j];
    }
    return sum;
  }
}
