package org.imagobci.core.project;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.kernel.Cholesky;
import org.imagobci.core.kernel.Products;

/**
 * DPLM's cost H(V) = Σ |J(X, M) − J(V X Vᵀ, V M Vᵀ)| over each neighbour X of each local mean M
 * (eq. 6), less the constant Σ J(X, M). A projection never increases the log-det divergence J, so
 * the absolute value falls away. One evaluation is linear in the trials.
 */
final class LocalMeanLoss implements StiefelDescent.Objective {
  /** The neighbours of one trial, by their positions, and their Riemannian mean. */
  record Neighbourhood(int[] members, DMatrixRMaj mean) {}

  /** One matrix X under the projection, and the factor of V X in the gradient. */
  private final class Image {
    final DMatrixRMaj half = new DMatrixRMaj(dimension, size);
    final DMatrixRMaj reduced = new DMatrixRMaj(dimension, dimension);
    final DMatrixRMaj factor = new DMatrixRMaj(dimension, dimension);

    /** Projects X, and returns what X alone adds to the cost over all its terms. */
    double start(DMatrixRMaj v, DMatrixRMaj x, int terms) {
      Products.multiply(v, x, half);
      Products.multiply(half, transposed, reduced);
      work.setTo(reduced);
      double logDet = invertWork();
      CommonOps_DDRM.scale(terms, inverse, factor);
      return terms * logDet / 2;
    }

    void addTo(DMatrixRMaj gradient) {
      Products.multiply(factor, half, term);
      CommonOps_DDRM.addEquals(gradient, term);
    }
  }

  private final List<DMatrixRMaj> matrices;
  private final List<Neighbourhood> neighbourhoods;
  private final int dimension;
  private final int size;
  private final int[] uses;
  private final Image[] images;
  private final Image centre;
  private final Cholesky cholesky;
  private final DMatrixRMaj transposed;
  private final DMatrixRMaj work;
  private final DMatrixRMaj inverse;
  private final DMatrixRMaj term;

  LocalMeanLoss(List<DMatrixRMaj> matrices, List<Neighbourhood> neighbourhoods, int dimension) {
    this.matrices = matrices;
    this.neighbourhoods = neighbourhoods;
    this.dimension = dimension;
    size = matrices.get(0).numRows;
    uses = new int[matrices.size()];
    neighbourhoods.forEach(group -> Arrays.stream(group.members).forEach(i -> uses[i]++));
    images = new Image[matrices.size()];
    Arrays.setAll(images, i -> new Image());
    centre = new Image();
    cholesky = new Cholesky(dimension);
    transposed = new DMatrixRMaj(size, dimension);
    work = new DMatrixRMaj(dimension, dimension);
    inverse = work.createLike();
    term = new DMatrixRMaj(dimension, size);
  }

  /** With A = V X Vᵀ and B = V M Vᵀ: ∂J/∂V = ((A + B) / 2)⁻¹ V (X + M) − A⁻¹ V X − B⁻¹ V M. */
  @Override
  public double at(DMatrixRMaj v, DMatrixRMaj gradient) {
    CommonOps_DDRM.transpose(v, transposed);
    gradient.zero();
    double cost = 0;
    for (int i = 0; i < images.length; i++) {
      cost += uses[i] == 0 ? 0 : images[i].start(v, matrices.get(i), uses[i]);
    }
    for (Neighbourhood group : neighbourhoods) {
      cost += centre.start(v, group.mean, group.members.length);
      for (int member : group.members) {
        CommonOps_DDRM.add(0.5, images[member].reduced, 0.5, centre.reduced, work);
        cost -= invertWork();
        CommonOps_DDRM.subtractEquals(images[member].factor, inverse);
        CommonOps_DDRM.subtractEquals(centre.factor, inverse);
      }
      centre.addTo(gradient);
    }
    for (int i = 0; i < images.length; i++) {
      if (uses[i] > 0) {
        images[i].addTo(gradient);
      }
    }
    return cost;
  }

  /** Fills {@link #inverse} and returns log det; NaN makes the descent take a shorter step. */
  private double invertWork() {
    cholesky.decompose(work);
    cholesky.inverseFactor(work);
    Products.lowerGram(work, inverse);
    CommonOps_DDRM.symmLowerToFull(inverse);
    return cholesky.logDeterminant();
  }
}
