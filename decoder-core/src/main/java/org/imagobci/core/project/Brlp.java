package org.imagobci.core.project;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.kernel.Products;

/**
 * Bilinear regularised locality preserving projection (Xie et al., algorithm 1): neighbours on the
 * Riemannian graph stay close, and channels that CSP ignores are penalised. An instance may be
 * shared between threads.
 *
 * <p>The paper's eq. 12 adds terms of different units. Here each is scaled to unit trace, and their
 * sum is minimised against the degree-weighted scatter, as in locality preserving projections.
 */
public final class Brlp {
  /** λ. */
  private static final double PRIOR_WEIGHT = 0.15;

  private static final int CSP_FILTERS = 6;
  private static final double LEAST_CHANNEL_WEIGHT = 1e-3;
  private static final int MOST_ITERATIONS = 20;
  private static final double TOLERANCE = 1e-3;

  private final List<DMatrixRMaj> vertices;
  private final double[] degrees;

  /** For each vertex i, Σ u(i, j) (P(i) − P(j)). */
  private final List<DMatrixRMaj> pulls = new ArrayList<>();

  private final DMatrixRMaj prior;

  /**
   * @param vertices covariances, with or without labels
   * @param classMeans the arithmetic mean of each class, for the CSP prior
   */
  public Brlp(List<DMatrixRMaj> vertices, List<DMatrixRMaj> classMeans) {
    this.vertices = List.copyOf(vertices);
    DMatrixRMaj weights = RiemannianGraph.weights(vertices);
    degrees = CommonOps_DDRM.sumRows(weights, null).data;
    for (int i = 0; i < degrees.length; i++) {
      DMatrixRMaj pull = vertices.get(i).copy();
      CommonOps_DDRM.scale(degrees[i], pull);
      for (int j = 0; j < degrees.length; j++) {
        if (weights.get(i, j) > 0) {
          CommonOps_DDRM.addEquals(pull, -weights.get(i, j), vertices.get(j));
        }
      }
      pulls.add(pull);
    }
    // Eq. 13
    DMatrixRMaj filters = Csp.filters(classMeans, Math.min(CSP_FILTERS, vertices.get(0).numRows));
    prior =
        CommonOps_DDRM.diag(
            Arrays.stream(Csp.channelWeights(filters))
                .map(weight -> 1 / Math.max(weight, LEAST_CHANNEL_WEIGHT))
                .toArray());
    toUnitTrace(prior);
  }

  /** The projection to this many dimensions, with orthonormal rows. */
  public DMatrixRMaj projection(int dimension) {
    DMatrixRMaj v = leading(Eigen.of(Spd.arithmeticMean(vertices)), dimension);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
      DMatrixRMaj last = CommonOps_DDRM.multTransA(v, v, null);
      v = improve(v);
      // Spans are compared, since the rows are free to turn within one.
      double change = SpecializedOps_DDRM.diffNormF(CommonOps_DDRM.multTransA(v, v, null), last);
      if (change * change < TOLERANCE) {
        break;
      }
    }
    return v;
  }

  /** With Q = VᵀV: L = Σ P(i) Q pull(i), half the paper's, and S = Σ degree(i) P(i) Q P(i). */
  private DMatrixRMaj improve(DMatrixRMaj v) {
    DMatrixRMaj locality = prior.createLike();
    DMatrixRMaj scatter = prior.createLike();
    DMatrixRMaj term = prior.createLike();
    DMatrixRMaj half = v.createLike();
    DMatrixRMaj transposed = new DMatrixRMaj(v.numCols, v.numRows);
    for (int i = 0; i < degrees.length; i++) {
      Products.multiply(v, vertices.get(i), half);
      CommonOps_DDRM.transpose(half, transposed);
      Products.multiply(transposed, half, term);
      CommonOps_DDRM.addEquals(scatter, degrees[i], term);
      Products.multiply(v, pulls.get(i), half);
      Products.multiply(transposed, half, term);
      CommonOps_DDRM.addEquals(locality, term);
    }
    CommonOps_DDRM.symmLowerToFull(locality);
    toUnitTrace(locality);
    toUnitTrace(scatter);
    CommonOps_DDRM.addEquals(locality, PRIOR_WEIGHT, prior);
    // The prior keeps this side definite, so the problem is solved the other way up.
    return leading(Eigen.generalized(scatter, locality), v.numRows);
  }

  /** An orthonormal basis of the first eigenvectors: (V Vᵀ)^-1/2 V. */
  private static DMatrixRMaj leading(Eigen eigen, int count) {
    DMatrixRMaj v = CommonOps_DDRM.extract(eigen.vectors(), 0, count, 0, eigen.vectors().numCols);
    return CommonOps_DDRM.mult(Spd.inverseSqrt(CommonOps_DDRM.multTransB(v, v, null)), v, null);
  }

  private static void toUnitTrace(DMatrixRMaj matrix) {
    double trace = CommonOps_DDRM.trace(matrix);
    if (trace > 0) {
      CommonOps_DDRM.divide(matrix, trace);
    }
  }
}
