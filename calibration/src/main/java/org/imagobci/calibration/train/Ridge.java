package org.imagobci.calibration.train;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.OnlineRidge;
import org.imagobci.core.kernel.Cholesky;
import org.imagobci.core.kernel.Products;

/** Ridge regression: the W that minimises Σ w ‖y − W x‖² + λ ‖W‖². */
public final class Ridge {
  private Ridge() {}

  /**
   * A readout that can go on learning. Features are centred on their weighted mean, so the targets
   * should have a weighted mean of zero. It holds a square matrix of the features' size.
   *
   * @param features one row an observation, as are the targets
   * @param weights one for each row
   * @param penalties one λ for each feature
   */
  public static OnlineRidge fit(
      DMatrixRMaj features, DMatrixRMaj targets, double[] weights, double[] penalties) {
    int size = features.numCols;
    double[] centre = new double[size];
    double total = 0;
    for (int row = 0; row < features.numRows; row++) {
      total += weights[row];
      for (int i = 0; i < size; i++) {
        centre[i] += weights[row] * features.get(row, i);
      }
    }
    for (int i = 0; i < size; i++) {
      centre[i] /= total;
    }
    DMatrixRMaj x = weighted(features, centre, weights);
    DMatrixRMaj y = weighted(targets, new double[targets.numCols], weights);
    // W = Yᵀ X P, with P = (XᵀX + diag λ)⁻¹
    DMatrixRMaj gram = gram(x);
    for (int i = 0; i < size; i++) {
      gram.add(i, i, penalties[i]);
    }
    DMatrixRMaj inverseGram = inverse(gram, 0);
    DMatrixRMaj moments = CommonOps_DDRM.multTransA(y, x, null);
    return new OnlineRidge(CommonOps_DDRM.mult(moments, inverseGram, null), centre, inverseGram);
  }

  /** M (XᵀX + λI)⁻¹, through whichever of XᵀX and XXᵀ is smaller. */
  static DMatrixRMaj divide(DMatrixRMaj m, DMatrixRMaj x, double lambda) {
    if (x.numCols <= x.numRows) {
      return CommonOps_DDRM.mult(m, inverse(gram(x), lambda), null);
    }
    // Woodbury: (M − M Xᵀ (XXᵀ + λI)⁻¹ X) / λ
    DMatrixRMaj dual =
        CommonOps_DDRM.mult(
            CommonOps_DDRM.multTransB(m, x, null), inverse(kernel(x), lambda), null);
    DMatrixRMaj result = m.copy();
    CommonOps_DDRM.multAdd(-1, dual, x, result);
    CommonOps_DDRM.scale(1 / lambda, result);
    return result;
  }

  /** XᵀX. */
  static DMatrixRMaj gram(DMatrixRMaj x) {
    DMatrixRMaj gram = new DMatrixRMaj(x.numCols, x.numCols);
    Products.lowerGram(x, gram);
    CommonOps_DDRM.symmLowerToFull(gram);
    return gram;
  }

  /** XXᵀ. */
  static DMatrixRMaj kernel(DMatrixRMaj x) {
    return gram(CommonOps_DDRM.transpose(x, null));
  }

  /** (A + λI)⁻¹ = L⁻ᵀ L⁻¹. It changes A. */
  private static DMatrixRMaj inverse(DMatrixRMaj a, double lambda) {
    for (int i = 0; i < a.numRows; i++) {
      a.add(i, i, lambda);
    }
    Cholesky cholesky = new Cholesky(a.numRows);
    cholesky.decompose(a);
    if (!Double.isFinite(cholesky.logDeterminant())) {
      throw new ImagoException(
          "The trials give features that are not finite or do not vary. Check the signal with"
              + " imago inspect.");
    }
    cholesky.inverseFactor(a);
    return gram(a);
  }

  private static DMatrixRMaj weighted(DMatrixRMaj rows, double[] centre, double[] weights) {
    DMatrixRMaj result = rows.createLike();
    for (int row = 0; row < rows.numRows; row++) {
      double root = Math.sqrt(weights[row]);
      for (int i = 0; i < rows.numCols; i++) {
        result.set(row, i, root * (rows.get(row, i) - centre[i]));
      }
    }
    return result;
  }
}
