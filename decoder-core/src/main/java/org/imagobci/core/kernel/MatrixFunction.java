package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * f(A) = Vᵀ diag(f(λ)) V for symmetric matrices of one size. An output may be its input. An
 * instance serves one thread.
 */
public final class MatrixFunction {
  private final Eigensolver solver;
  private final double[] values;
  private final DMatrixRMaj vectors;
  private final DMatrixRMaj scaled;

  public MatrixFunction(int size) {
    solver = new Eigensolver(size);
    values = new double[size];
    vectors = new DMatrixRMaj(size, size);
    scaled = new DMatrixRMaj(size, size);
  }

  public void log(DMatrixRMaj a, DMatrixRMaj out) {
    solver.decompose(a, values, vectors);
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.log(Math.max(values[i], 1e-300));
    }
    compose(out);
  }

  public void exp(DMatrixRMaj a, DMatrixRMaj out) {
    solver.decompose(a, values, vectors);
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.exp(values[i]);
    }
    compose(out);
  }

  public void power(DMatrixRMaj a, double exponent, DMatrixRMaj out) {
    solver.decompose(a, values, vectors);
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.pow(Math.max(values[i], 1e-300), exponent);
    }
    compose(out);
  }

  /** The logarithm of each matrix. */
  public void logAll(DMatrixRMaj[] a, DMatrixRMaj[] out) {
    for (int k = 0; k < a.length; k++) {
      log(a[k], out[k]);
    }
  }

  private void compose(DMatrixRMaj out) {
    CommonOps_DDRM.transpose(vectors, scaled);
    CommonOps_DDRM.multCols(scaled, values);
    Products.multiply(scaled, vectors, out);
    CommonOps_DDRM.symmLowerToFull(out);
  }
}
