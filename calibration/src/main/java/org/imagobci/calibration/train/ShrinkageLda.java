package org.imagobci.calibration.train;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Linear discriminant analysis with equal priors, whose pooled covariance S is shrunk to (1 − γ) S
 * + γ (tr S / d) I. The score of class k is {@code weights[k] · x + bias[k]}. With more features
 * than rows, the cost follows the rows.
 *
 * @param weights one row a class: Σ⁻¹ (m(k) − m), where m is the mean of the class means. The rows
 *     sum to zero
 * @param shrinkage γ
 */
public record ShrinkageLda(DMatrixRMaj weights, double[] bias, double shrinkage) {
  private static final double LEAST_SHRINKAGE = 1e-6;
  private static final double LEAST_VARIANCE = 1e-12;

  /** Fits with the shrinkage of Ledoit and Wolf, which takes the rows as independent. */
  public static ShrinkageLda fit(DMatrixRMaj features, int[] labels, int classes) {
    DMatrixRMaj residuals = residuals(features, labels, classMeans(features, labels, classes));
    return fit(features, labels, classes, ledoitWolf(residuals));
  }

  /**
   * @param features one row an observation
   */
  public static ShrinkageLda fit(
      DMatrixRMaj features, int[] labels, int classes, double shrinkage) {
    int size = features.numCols;
    double share = Math.max(LEAST_SHRINKAGE, shrinkage);
    DMatrixRMaj means = classMeans(features, labels, classes);
    DMatrixRMaj residuals = residuals(features, labels, means);
    double variance = Math.max(LEAST_VARIANCE, squaredNorm(residuals) / features.numRows / size);
    DMatrixRMaj centre = CommonOps_DDRM.sumCols(means, null);
    CommonOps_DDRM.divide(centre, classes);
    DMatrixRMaj offsets = residuals(means, new int[classes], centre);
    CommonOps_DDRM.scale(Math.sqrt((1 - share) / features.numRows), residuals);
    DMatrixRMaj weights = Ridge.divide(offsets, residuals, share * variance);
    double[] bias = new double[classes];
    for (int k = 0; k < classes; k++) {
      for (int i = 0; i < size; i++) {
        bias[k] -= weights.get(k, i) * (means.get(k, i) + centre.get(i)) / 2;
      }
    }
    return new ShrinkageLda(weights, bias, share);
  }

  /** γ = min(1, Σ ‖x xᵀ − S‖² / (n² ‖S − (tr S / d) I‖²)), for centred rows x. */
  static double ledoitWolf(DMatrixRMaj centred) {
    double rows = centred.numRows;
    DMatrixRMaj products = centred.numCols <= rows ? Ridge.gram(centred) : Ridge.kernel(centred);
    double normOfS = squaredNorm(products) / (rows * rows);
    double trace = CommonOps_DDRM.trace(products) / rows;
    double fourthPowers = 0;
    for (int row = 0; row < rows; row++) {
      fourthPowers += Math.pow(squaredNorm(CommonOps_DDRM.extractRow(centred, row, null)), 2);
    }
    double noise = (fourthPowers / rows - normOfS) / rows;
    double spread = normOfS - trace * trace / centred.numCols;
    return spread > 0 ? Math.min(1, noise / spread) : 1;
  }

  private static DMatrixRMaj classMeans(DMatrixRMaj features, int[] labels, int classes) {
    int[] counts = new int[classes];
    for (int label : labels) {
      counts[label]++;
    }
    DMatrixRMaj means = new DMatrixRMaj(classes, features.numCols);
    for (int row = 0; row < labels.length; row++) {
      for (int i = 0; i < features.numCols; i++) {
        means.add(labels[row], i, features.get(row, i) / counts[labels[row]]);
      }
    }
    return means;
  }

  private static DMatrixRMaj residuals(DMatrixRMaj features, int[] labels, DMatrixRMaj means) {
    DMatrixRMaj residuals = features.copy();
    for (int row = 0; row < labels.length; row++) {
      for (int i = 0; i < features.numCols; i++) {
        residuals.add(row, i, -means.get(labels[row], i));
      }
    }
    return residuals;
  }

  private static double squaredNorm(DMatrixRMaj matrix) {
    return Math.pow(NormOps_DDRM.fastNormF(matrix), 2);
  }
}
