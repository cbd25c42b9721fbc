package org.imagobci.core.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** T C Tᵀ for a symmetric C and a T of one shape. An instance serves one thread. */
public final class Congruence {
  private final int width = Simd.LOOPS.stripWidth();

  /** One strip of columns each of Tᵀ and of C Tᵀ, and all those of the result. */
  private double[] transposed = {};

  private double[] half = {};
  private double[][] result = {};

  public Congruence(int rows, int columns) {
    makeRoom(rows, columns);
  }

  /** out = T C Tᵀ, exactly symmetric. The output may be C or T. */
  public void apply(DMatrixRMaj t, DMatrixRMaj c, DMatrixRMaj out) {
    int rows = t.numRows;
    int columns = t.numCols;
    Shapes.require(t, rows, columns);
    Shapes.require(c, columns, columns);
    makeRoom(rows, columns);
    for (int first = 0, depth = 0; first < rows; first += width) {
      // Only the rows up to the strip's own are needed. Of a lower triangular T they end early.
      int count = Math.min(first + width, rows);
      for (int i = count - 1; i >= first; i--) {
        depth = length(t, i, depth);
      }
      transpose(t, first, count, depth);
      Simd.LOOPS.timesStrip(c, depth, depth, transposed, half);
      Simd.LOOPS.timesStrip(t, count, depth, half, result[first / width]);
    }
    out.reshape(rows, rows);
    for (int j = 0; j < rows; j++) {
      double[] strip = result[j / width];
      for (int i = 0, at = j % width; i <= j; i++, at += width) {
        out.data[j * rows + i] = strip[at];
        out.data[i * rows + j] = strip[at];
      }
    }
  }

  /** A row's length without the zeros at its end, but at least so much. */
  private static int length(DMatrixRMaj t, int row, int least) {
    int end = t.numCols;
    while (end > least && t.data[row * t.numCols + end - 1] == 0) {
      end--;
    }
    return end;
  }

  private void transpose(DMatrixRMaj t, int first, int end, int depth) {
    if (end - first < width) {
      Arrays.fill(transposed, 0);
    }
    for (int i = first; i < end; i++) {
      for (int k = 0, from = i * t.numCols, to = i - first; k < depth; k++, to += width) {
        transposed[to] = t.data[from + k];
      }
    }
  }

  private void makeRoom(int rows, int columns) {
    if (transposed.length < columns * width) {
      transposed = new double[columns * width];
      half = transposed.clone();
    }
    if (result.length * width < rows) {
      result = new double[(rows + width - 1) / width][];
      Arrays.setAll(result, strip -> new double[(strip + 1) * width * width]);
    }
  }
}
