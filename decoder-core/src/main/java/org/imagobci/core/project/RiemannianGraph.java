package org.imagobci.core.project;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.geometry.TangentSpace;
import org.imagobci.core.kernel.Distances;
import org.imagobci.core.kernel.Products;

/**
 * Joins each covariance to its nearest neighbours, with the weight exp(−δ² / 2σ²) of their geodesic
 * distance δ; σ² is the mean δ² of the edges. Neighbours are ranked in the tangent space, so that
 * only the edges cost an eigendecomposition.
 */
final class RiemannianGraph {
  private static final int MOST_NEIGHBOURS = 40;

  /** The paper joins 40 of 576 vertices; a small graph keeps about that share, and stays local. */
  private static final int VERTICES_PER_NEIGHBOUR = 10;

  /** The kernel measures this many distances in about the time of one. */
  private static final int BATCH = 4;

  private RiemannianGraph() {}

  /** The symmetric matrix of weights, zero where there is no edge. */
  static DMatrixRMaj weights(List<DMatrixRMaj> vertices) {
    int count = vertices.size();
    boolean[][] joined = adjacency(vertices);
    Distances distances = new Distances(vertices.get(0).numRows, BATCH);
    double[] squared = new double[BATCH];
    DMatrixRMaj weights = new DMatrixRMaj(count, count);
    int edges = 0;
    for (int i = 1; i < count; i++) {
      boolean[] row = joined[i];
      int[] earlier = IntStream.range(0, i).filter(j -> row[j]).toArray();
      for (int from = 0; from < earlier.length; from += BATCH) {
        int size = Math.min(BATCH, earlier.length - from);
        for (int k = 0; k < size; k++) {
          distances.setReference(k, vertices.get(earlier[from + k]));
        }
        distances.squared(vertices.get(i), squared);
        for (int k = 0; k < size; k++) {
          weights.set(i, earlier[from + k], squared[k]);
        }
      }
      edges += earlier.length;
    }
    double variance = Math.max(CommonOps_DDRM.elementSum(weights) / edges, Double.MIN_NORMAL);
    for (int i = 1; i < count; i++) {
      for (int j = 0; j < i; j++) {
        weights.set(i, j, joined[i][j] ? Math.exp(-weights.get(i, j) / (2 * variance)) : 0);
        weights.set(j, i, weights.get(i, j));
      }
    }
    return weights;
  }

  private static boolean[][] adjacency(List<DMatrixRMaj> vertices) {
    int count = vertices.size();
    TangentSpace space = new TangentSpace(Spd.arithmeticMean(vertices));
    DMatrixRMaj vectors = new DMatrixRMaj(space.vectors(vertices).toArray(double[][]::new));
    DMatrixRMaj gram = new DMatrixRMaj(count, count);
    Products.multiply(vectors, CommonOps_DDRM.transpose(vectors, null), gram);
    int neighbours = Math.min(MOST_NEIGHBOURS, 1 + count / VERTICES_PER_NEIGHBOUR);
    boolean[][] joined = new boolean[count][count];
    double[] apart = new double[count];
    for (int i = 0; i < count; i++) {
      int from = i;
      Arrays.setAll(apart, j -> gram.get(from, from) + gram.get(j, j) - 2 * gram.get(from, j));
      apart[i] = Double.POSITIVE_INFINITY;
      for (int j : Nearest.of(apart, neighbours)) {
        joined[i][j] = true;
        joined[j][i] = true;
      }
    }
    return joined;
  }
}
