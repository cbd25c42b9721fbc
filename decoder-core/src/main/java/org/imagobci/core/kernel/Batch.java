package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;

/**
 * Symmetric matrices of one size, one in each vector lane, so that one pass of a scalar algorithm
 * serves them all. Entry j of lane k in any row is at j lanes + k. Lanes never affect each other.
 */
interface Batch {
  /** Results hold for eigenvalues whose logarithm is within this of zero. */
  double MAX_LOG = 130;

  /** A lower triangle of zeros, with room in each row for a tile to overhang the diagonal. */
  static double[][] triangle(int size, int lanes) {
    double[][] rows = new double[size][];
    for (int i = 0; i < size; i++) {
      rows[i] = new double[(i + 4) * lanes];
    }
    return rows;
  }

  /** Copies a matrix's lower triangle into one lane. */
  static void put(DMatrixRMaj a, double[][] rows, int lane, int lanes) {
    int n = rows.length;
    double[] data = a.data;
    for (int i = 0; i < n; i++) {
      double[] row = rows[i];
      for (int j = 0; j <= i; j++) {
        row[j * lanes + lane] = data[i * n + j];
      }
    }
  }

  /** The matrices' lower triangles. */
  double[][] rows();

  /** The diagonal of T after {@link #reduce}. */
  double[] diagonal();

  /** T(i, i − 1) after {@link #reduce}; the first entry is zero. */
  double[] beside();

  /** Sets each lane to W C Wᵀ for its own lower triangular W. */
  void whiten(double[][] whiteners, DMatrixRMaj c);

  /** A = Q T Qᵀ with T tridiagonal; Q is kept only when asked. The rows are spent. */
  void reduce(boolean keepBasis);

  /** Sets each lane to −Q Σ w (T + t I)⁻¹ Qᵀ over the nodes t and weights w of a rule. */
  void sumResolvents(LogRule rule);
}
