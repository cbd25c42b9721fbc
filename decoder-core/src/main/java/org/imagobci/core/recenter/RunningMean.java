package org.imagobci.core.recenter;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.MatrixFunction;
import org.imagobci.core.kernel.Products;

/**
 * One band's running Riemannian mean M, and the transport that carries it back to the calibration's
 * mean.
 */
final class RunningMean {
  private final Baseline baseline;
  private final DMatrixRMaj baselineRoot;
  private final DMatrixRMaj mean;
  private final DMatrixRMaj whitening;
  private final DMatrixRMaj transport;
  private final DMatrixRMaj residual;
  private final DMatrixRMaj first;
  private final DMatrixRMaj second;
  private final MatrixFunction function;
  private final Congruence congruence;

  /** How much of the mean came from each class's imagery. */
  private final double[] classShares;

  RunningMean(Baseline baseline) {
    this.baseline = baseline;
    int size = baseline.mean().numRows;
    baselineRoot = Spd.sqrt(baseline.mean());
    mean = new DMatrixRMaj(size, size);
    whitening = mean.createLike();
    transport = mean.createLike();
    residual = mean.createLike();
    first = mean.createLike();
    second = mean.createLike();
    function = new MatrixFunction(size);
    congruence = new Congruence(size, size);
    classShares = new double[baseline.classOffsets().size()];
    startAt(baseline.mean(), false);
  }

  void startAt(DMatrixRMaj start, boolean lopsided) {
    mean.setTo(start);
    Arrays.fill(classShares, 0);
    refresh(lopsided);
  }

  /**
   * Takes a geodesic step towards a covariance.
   *
   * @param cued the class that was being imagined, or -1
   * @param lopsided whether to undo the pull of a class that was cued more than the others
   */
  void step(DMatrixRMaj covariance, double weight, int cued, boolean lopsided) {
    // L = log(M^-1/2 C M^-1/2)
    congruence.apply(whitening, covariance, first);
    function.log(first, residual);
    if (MatrixFeatures_DDRM.hasUncountable(residual)) {
      residual.zero();
      return;
    }
    // M <- M^1/2 exp(w L) M^1/2
    CommonOps_DDRM.scale(weight, residual, first);
    function.exp(first, second);
    Products.multiply(mean, whitening, first);
    congruence.apply(first, second, mean);
    for (int k = 0; k < classShares.length; k++) {
      classShares[k] += weight * ((k == cued ? 1 : 0) - classShares[k]);
    }
    refresh(lopsided);
  }

  Baseline baseline() {
    return baseline;
  }

  DMatrixRMaj mean() {
    return mean;
  }

  DMatrixRMaj transport() {
    return transport;
  }

  /** The last covariance as seen from the mean before its step. */
  DMatrixRMaj residual() {
    return residual;
  }

  /**
   * T = R^1/2 M^-1/2, where R is the mean that the calibration would have had with the same mix of
   * classes.
   */
  private void refresh(boolean lopsided) {
    function.power(mean, -0.5, whitening);
    if (!lopsided) {
      Products.multiply(baselineRoot, whitening, transport);
      return;
    }
    double even = 0;
    for (double share : classShares) {
      even += share / classShares.length;
    }
    first.zero();
    for (int k = 0; k < classShares.length; k++) {
      CommonOps_DDRM.addEquals(first, classShares[k] - even, baseline.classOffsets().get(k));
    }
    function.exp(first, second);
    congruence.apply(baselineRoot, second, first);
    function.power(first, 0.5, second);
    Products.multiply(second, whitening, transport);
  }
}
