package org.imagobci.core.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** A = L Lᵀ with L lower triangular. An instance serves one thread. */
public final class Cholesky {
  private final int size;

  /** Lᵀ, whose rows are what the loops run along. */
  private final double[][] upper;

  private final double[][] inverse;
  private final double[] column;
  private final double[] sum;

  public Cholesky(int size) {
    this.size = size;
    upper = Loops.rows(size, size);
    inverse = Loops.rows(size, size);
    column = new double[size];
    sum = Loops.row(size);
  }

  /** Reads A's upper triangle. Unless A is positive definite, every result then holds NaN. */
  public void decompose(DMatrixRMaj a) {
    Shapes.require(a, size, size);
    for (int i = 0; i < size; i++) {
      // L(j, i) L(i, i) = A(i, j) − Σ L(i, k) L(j, k)
      gatherRowOfFactor(i);
      Simd.LOOPS.combine(column, upper, i, i, size, sum);
      double pivot = a.data[i * size + i] - sum[i];
      double scale = pivot > 0 && pivot < Double.MAX_VALUE ? 1 / Math.sqrt(pivot) : Double.NaN;
      double[] row = upper[i];
      for (int j = i; j < size; j++) {
        row[j] = (a.data[i * size + j] - sum[j]) * scale;
      }
    }
  }

  /** log det A. */
  public double logDeterminant() {
    double log = 0;
    double product = 1;
    for (int i = 0; i < size; i++) {
      product *= upper[i][i];
      if (product < 1e-100 || product > 1e100) {
        log += Math.log(product);
        product = 1;
      }
    }
    return 2 * (log + Math.log(product));
  }

  /** out = L. */
  public void factor(DMatrixRMaj out) {
    out.reshape(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        out.data[i * size + j] = upper[j][i];
      }
    }
  }

  /** out = L⁻¹, a W with W A Wᵀ = I. */
  public void inverseFactor(DMatrixRMaj out) {
    out.reshape(size, size);
    for (int i = 0; i < size; i++) {
      gatherRowOfFactor(i);
      Simd.LOOPS.combine(column, inverse, i, 0, i, sum);
      double scale = 1 / upper[i][i];
      double[] row = inverse[i];
      for (int j = 0; j < i; j++) {
        row[j] = -scale * sum[j];
      }
      row[i] = scale;
      System.arraycopy(row, 0, out.data, i * size, i + 1);
      Arrays.fill(out.data, i * size + i + 1, (i + 1) * size, 0);
    }
  }

  private void gatherRowOfFactor(int i) {
    for (int k = 0; k < i; k++) {
      column[k] = upper[k][i];
    }
  }
}
