package org.imagobci.core.geometry;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.kernel.Eigensolver;
import org.imagobci.core.kernel.Products;

/**
 * The solution of a symmetric eigenproblem.
 *
 * @param values in descending order
 * @param vectors one a row, in the order of the values
 */
public record Eigen(double[] values, DMatrixRMaj vectors) {
  /** A v = λ v. The vectors are orthonormal, and the largest entry of each is positive. */
  public static Eigen of(DMatrixRMaj symmetric) {
    int n = symmetric.numRows;
    double[] found = new double[n];
    DMatrixRMaj rows = new DMatrixRMaj(n, n);
    new Eigensolver(n).decompose(symmetric, found, rows);
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -found[i]))
            .mapToInt(i -> i)
            .toArray();
    Eigen sorted = new Eigen(new double[n], new DMatrixRMaj(n, n));
    for (int i = 0; i < n; i++) {
      sorted.values[i] = found[order[i]];
      double sign = signOfLargest(rows, order[i]);
      for (int j = 0; j < n; j++) {
        sorted.vectors.set(i, j, sign * rows.get(order[i], j));
      }
    }
    return sorted;
  }

  /** A v = λ B v for a positive definite B, scaled so that V B Vᵀ = I. */
  public static Eigen generalized(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj whitener = Spd.inverseSqrt(b);
    Eigen whitened = of(Spd.congruence(whitener, a));
    DMatrixRMaj vectors = a.createLike();
    Products.multiply(whitened.vectors, whitener, vectors);
    return new Eigen(whitened.values, vectors);
  }

  private static double signOfLargest(DMatrixRMaj rows, int row) {
    double largest = 0;
    for (int j = 0; j < rows.numCols; j++) {
      if (Math.abs(rows.get(row, j)) > Math.abs(largest)) {
        largest = rows.get(row, j);
      }
    }
    return Math.copySign(1, largest);
  }
}
