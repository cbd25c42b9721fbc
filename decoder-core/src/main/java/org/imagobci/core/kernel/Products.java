package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;

/** Matrix products that allocate nothing. An output is reshaped to fit, and is not an input. */
public final class Products {
  private Products() {}

  /** out = A B. */
  public static void multiply(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out) {
    if (out == a || out == b) {
      throw new IllegalArgumentException("a product cannot overwrite its factor");
    }
    Shapes.require(a, a.numRows, b.numRows);
    Shapes.require(b, a.numCols, b.numCols);
    out.reshape(a.numRows, b.numCols);
    Simd.LOOPS.product(a, b, out);
  }

  /** The lower triangle of Xᵀ X; what lies above it is undefined. */
  public static void lowerGram(DMatrixRMaj x, DMatrixRMaj out) {
    Shapes.require(x, x.numRows, x.numCols);
    out.reshape(x.numCols, x.numCols);
    Simd.LOOPS.lowerInnerProduct(x, x, out);
  }
}
