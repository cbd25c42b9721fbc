package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** The logarithm of a determinant, by Cholesky factorisation. An instance serves one thread. */
public final class LogDet {
  private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM();
  private final DMatrixRMaj factor;

  public LogDet(int size) {
    factor = new DMatrixRMaj(size, size);
  }

  /** log det A, or NaN unless A is positive definite. */
  public double of(DMatrixRMaj a) {
    factor.setTo(a);
    if (!cholesky.decompose(factor)) {
      return Double.NaN;
    }
    double sum = 0;
    for (int i = 0; i < factor.numRows; i++) {
      sum += 2 * Math.log(factor.get(i, i));
    }
    return Double.isFinite(sum) ? sum : Double.NaN;
  }
}
