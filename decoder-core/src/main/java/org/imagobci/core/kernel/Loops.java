package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The innermost loops, which exist once in plain Java and once on the Vector API. A length may be
 * rounded up to whole vectors, so the arrays come from {@link #row} unless a method says otherwise.
 */
interface Loops {
  /** The most doubles in a vector. */
  int MAX_LANES = 8;

  /** An array with room for a loop to run past the length. */
  static double[] row(int length) {
    return new double[length + 2 * MAX_LANES];
  }

  static double[][] rows(int count, int length) {
    return new double[count][length + 2 * MAX_LANES];
  }

  /** The doubles in a vector. */
  int lanes();

  /** out = A B, on unpadded arrays. */
  void product(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out);

  /** The lower triangle of Aᵀ B, on unpadded arrays; entries above it may be overwritten. */
  void lowerInnerProduct(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out);

  /**
   * How many columns a strip has, which is a multiple of four. A strip holds them row by row, so a
   * loop down it has a constant step, and the JIT drops its bounds checks.
   */
  int stripWidth();

  /** Copies a strip's columns of X, from this one on, row by row. */
  void copyStrip(DMatrixRMaj x, int column, double[] strip);

  /**
   * Four rows by one strip's columns of the packed Xᵀ X of this size. What lies above the diagonal
   * may be written too, and so land at the start of later rows.
   */
  void gramTile(double[] rows, int row, int size, double[] columns, int column, double[] out);

  /** The strip out = A B, for A's leading rows and columns and as many rows of the strip B. */
  void timesStrip(DMatrixRMaj a, int rows, int depth, double[] b, double[] out);

  /** out(j) = Σ weights(k) rows(k, j) over k below count, for j in [from, to). */
  void combine(double[] weights, double[][] rows, int count, int from, int to, double[] out);

  /** row += a x + b y. */
  void addTwo(double[] row, double a, double[] x, double b, double[] y, int length);

  /** (x, y) = (c x − s y, s x + c y). */
  void rotate(double[] x, double[] y, double c, double s, int length);

  /**
   * out(q) = det(α(q) T + β(q) I) for the tridiagonal T with that diagonal and those squares beside
   * it.
   */
  void determinants(
      double[] diagonal, double[] squares, double[] alpha, double[] beta, int count, double[] out);

  /** See {@link Biquads}. The frames are unpadded, and offsets count values. */
  void filter(Biquads filter, double[] in, int inAt, double[] out, int outAt, int frames);

  /** See {@link Extremes}; the arrays are unpadded. */
  void extremes(double[] frames, int count, double[] lowest, double[] highest);

  /** A workspace with one matrix in each lane, or null without vectors. */
  @Nullable Batch batch(int size);
}
