package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;

/** The logarithm of a determinant, by Cholesky factorisation. An instance serves one thread. */
public final class LogDet {
  private final Cholesky cholesky;

  public LogDet(int size) {
    cholesky = new Cholesky(size);
  }

  /** log det A, or NaN unless A is positive definite. */
  public double of(DMatrixRMaj a) {
    cholesky.decompose(a);
    return cholesky.logDeterminant();
  }
}
