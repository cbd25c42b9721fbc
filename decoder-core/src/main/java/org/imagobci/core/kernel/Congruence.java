package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.MatrixMatrixMult_DDRM;

/** T C Tᵀ for a symmetric C and a T of one shape. An instance serves one thread. */
public final class Congruence {
  private final DMatrixRMaj half;

  public Congruence(int rows, int columns) {
    half = new DMatrixRMaj(rows, columns);
  }

  /** out = T C Tᵀ, exactly symmetric. The output may be C. */
  public void apply(DMatrixRMaj t, DMatrixRMaj c, DMatrixRMaj out) {
    Products.multiply(t, c, half);
    MatrixMatrixMult_DDRM.multTransB(half, t, out);
    CommonOps_DDRM.symmLowerToFull(out);
  }
}
