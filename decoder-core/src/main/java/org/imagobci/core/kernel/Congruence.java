package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;

/** T C Tᵀ for a symmetric C and a T of one shape. An instance serves one thread. */
public final class Congruence {
  private final DMatrixRMaj transposed;
  private final DMatrixRMaj half;

  public Congruence(int rows, int columns) {
    transposed = new DMatrixRMaj(columns, rows);
    half = new DMatrixRMaj(rows, columns);
  }

  /** out = T C Tᵀ, exactly symmetric. The output may be C or T. */
  public void apply(DMatrixRMaj t, DMatrixRMaj c, DMatrixRMaj out) {
    int rows = t.numRows;
    int columns = t.numCols;
    Shapes.require(c, columns, columns);
    Products.multiply(t, c, half);
    transposed.reshape(columns, rows);
    double[] from = t.data;
    double[] to = transposed.data;
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        to[j * rows + i] = from[i * columns + j];
      }
    }
    out.reshape(rows, rows);
    Simd.LOOPS.product(half, transposed, out, true);
    Shapes.mirror(out);
  }
}
