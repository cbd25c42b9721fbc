package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.MatrixMatrixMult_DDRM;

/** Matrix products that allocate nothing. */
public final class Products {
  private Products() {}

  /** out = A B. The output is neither input. */
  public static void multiply(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out) {
    MatrixMatrixMult_DDRM.mult_reorder(a, b, out);
  }
}
