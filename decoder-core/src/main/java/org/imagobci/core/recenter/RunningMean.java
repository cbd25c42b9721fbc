package org.imagobci.core.recenter;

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
    startAt(baseline.mean());
  }

  void startAt(DMatrixRMaj start) {
    mean.setTo(start);
    refresh();
  }

  /** Takes a geodesic step towards a covariance. */
  void step(DMatrixRMaj covariance, double weight) {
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
    refresh();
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

  /** T = R^1/2 M^-1/2, where R is the calibration's mean. */
  private void refresh() {
    function.power(mean, -0.5, whitening);
    Products.multiply(baselineRoot, whitening, transport);
  }
}
