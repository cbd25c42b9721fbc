package org.imagobci.core.geometry;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Flat coordinates around a reference R, in which a vector's length is its matrix's distance from
 * R. An instance may be shared between threads.
 */
public final class TangentSpace {
  private static final double ROOT_TWO = Math.sqrt(2);

  private final DMatrixRMaj root;
  private final DMatrixRMaj whitener;

  public TangentSpace(DMatrixRMaj reference) {
    root = Spd.sqrt(reference);
    whitener = Spd.inverseSqrt(reference);
  }

  /** The length of the vector of an n by n matrix. */
  public static int size(int n) {
    return n * (n + 1) / 2;
  }

  /** Writes the upper triangle row by row, times √2 off the diagonal, which keeps the norm. */
  public static void pack(DMatrixRMaj symmetric, double[] out, int offset) {
    int n = symmetric.numRows;
    int at = offset;
    for (int i = 0; i < n; i++) {
      out[at++] = symmetric.data[i * n + i];
      for (int j = i + 1; j < n; j++) {
        out[at++] = ROOT_TWO * symmetric.data[i * n + j];
      }
    }
  }

  /** The inverse of {@link #pack}; the output's shape says how much is read. */
  public static void unpack(double[] vector, int offset, DMatrixRMaj out) {
    int n = out.numRows;
    int at = offset;
    for (int i = 0; i < n; i++) {
      out.data[i * n + i] = vector[at++];
      for (int j = i + 1; j < n; j++) {
        out.data[i * n + j] = vector[at++] / ROOT_TWO;
        out.data[j * n + i] = out.data[i * n + j];
      }
    }
  }

  /** log(R^-1/2 C R^-1/2), packed. */
  public double[] vector(DMatrixRMaj c) {
    double[] vector = new double[size(root.numRows)];
    pack(Spd.log(Spd.congruence(whitener, c)), vector, 0);
    return vector;
  }

  /** The {@link #vector} of each matrix; several times as fast as one by one. */
  public List<double[]> vectors(List<DMatrixRMaj> matrices) {
    int n = root.numRows;
    List<double[]> vectors = new ArrayList<>(matrices.size());
    new WhitenedLogs(n, n)
        .forEach(
            whitener,
            matrices,
            log -> {
              double[] vector = new double[size(n)];
              pack(log, vector, 0);
              vectors.add(vector);
            });
    return vectors;
  }

  /** The matrix whose {@link #vector} this is. */
  public DMatrixRMaj matrix(double[] vector) {
    DMatrixRMaj tangent = root.createLike();
    unpack(vector, 0, tangent);
    return Spd.congruence(root, Spd.exp(tangent));
  }
}
