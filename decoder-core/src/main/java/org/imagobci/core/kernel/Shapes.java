package org.imagobci.core.kernel;

import org.ejml.MatrixDimensionException;
import org.ejml.data.DMatrixRMaj;

/** Checks and fills in the shapes of matrices. */
final class Shapes {
  private Shapes() {}

  static void require(DMatrixRMaj a, int rows, int columns) {
    if (a.numRows != rows || a.numCols != columns || a.data.length < rows * columns) {
      throw new MatrixDimensionException(
          "expected " + rows + " by " + columns + ", found " + a.numRows + " by " + a.numCols);
    }
  }

  /** Copies the lower triangle onto the upper. */
  static void mirror(DMatrixRMaj a) {
    int n = a.numRows;
    double[] data = a.data;
    for (int i = 1; i < n; i++) {
      for (int j = 0; j < i; j++) {
        data[j * n + i] = data[i * n + j];
      }
    }
  }
}
