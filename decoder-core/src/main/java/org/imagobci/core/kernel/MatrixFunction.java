package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * f(A) = Vᵀ diag(f(λ)) V for symmetric matrices of one size. Logarithms and powers first raise any
 * eigenvalue that is lost in the rounding of the largest. An output may be its input. An instance
 * serves one thread.
 */
public final class MatrixFunction {
  private static final double LEAST_SHARE = 1e-16;
  private static final double LEAST_VALUE = 1e-300;

  private final int size;
  private final Eigensolver solver;
  private final double[] values;
  private final DMatrixRMaj vectors;
  private final DMatrixRMaj scaled;

  /** Made on first use, as most instances never take a batch. */
  private @Nullable BatchLogarithm logarithms;

  public MatrixFunction(int size) {
    this.size = size;
    solver = new Eigensolver(size);
    values = new double[size];
    vectors = new DMatrixRMaj(size, size);
    scaled = new DMatrixRMaj(size, size);
  }

  public void log(DMatrixRMaj a, DMatrixRMaj out) {
    decomposePositive(a);
    for (int i = 0; i < size; i++) {
      values[i] = Math.log(values[i]);
    }
    compose(out);
  }

  public void exp(DMatrixRMaj a, DMatrixRMaj out) {
    solver.decompose(a, values, vectors);
    for (int i = 0; i < size; i++) {
      values[i] = Math.exp(values[i]);
    }
    compose(out);
  }

  public void power(DMatrixRMaj a, double exponent, DMatrixRMaj out) {
    decomposePositive(a);
    for (int i = 0; i < size; i++) {
      values[i] = Math.pow(values[i], exponent);
    }
    compose(out);
  }

  /** The logarithm of each matrix, to about 1e-10; several times as fast as one by one. */
  public void logAll(DMatrixRMaj[] a, DMatrixRMaj[] out) {
    logAll(a, a.length, out);
  }

  /** The same for the first {@code count} matrices. */
  public void logAll(DMatrixRMaj[] a, int count, DMatrixRMaj[] out) {
    if (logarithms == null) {
      Batch batch = Simd.LOOPS.batch(size);
      logarithms = batch == null ? null : new BatchLogarithm(batch, size);
    }
    int lanes = Simd.LOOPS.lanes();
    for (int first = 0; first < count; first += lanes) {
      int used = Math.min(lanes, count - first);
      int left = logarithms == null ? 1 : logarithms.apply(a, first, used, out);
      for (int lane = 0; lane < used; lane++) {
        if ((left >> lane & 1) == 1) {
          log(a[first + lane], out[first + lane]);
        }
      }
    }
  }

  private void decomposePositive(DMatrixRMaj a) {
    solver.decompose(a, values, vectors);
    double floor = LEAST_VALUE;
    for (double value : values) {
      floor = Math.max(floor, LEAST_SHARE * value);
    }
    for (int i = 0; i < size; i++) {
      values[i] = Math.max(values[i], floor);
    }
  }

  private void compose(DMatrixRMaj out) {
    for (int i = 0; i < size; i++) {
      for (int at = i * size; at < (i + 1) * size; at++) {
        scaled.data[at] = values[i] * vectors.data[at];
      }
    }
    out.reshape(size, size);
    Simd.LOOPS.lowerInnerProduct(scaled, vectors, out);
    Shapes.mirror(out);
  }
}
