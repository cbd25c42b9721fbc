package org.imagobci.core.recenter;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Notices that recent windows lie together on one side of the running mean, as after the cap has
 * moved.
 */
final class ShiftDetector {
  private static final double WEIGHT = 1.0 / 20;
  private static final int FEWEST_WINDOWS = 15;

  /** Windows that scatter evenly give WEIGHT / 2; imagery of one class adds some hundredths. */
  private static final double SHIFTED_SHARE = 0.25;

  private final DMatrixRMaj drift;
  private double scatter;
  private int windows;

  ShiftDetector(int channels) {
    drift = new DMatrixRMaj(channels, channels);
  }

  /**
   * Takes a window's tangent vector at the mean; true if ‖mean of these‖² is much of the mean of
   * ‖each‖².
   */
  boolean shifted(DMatrixRMaj residual) {
    CommonOps_DDRM.add(1 - WEIGHT, drift, WEIGHT, residual, drift);
    scatter += WEIGHT * (squaredNorm(residual) - scatter);
    windows = Math.min(windows + 1, FEWEST_WINDOWS);
    if (windows < FEWEST_WINDOWS || squaredNorm(drift) <= SHIFTED_SHARE * scatter) {
      return false;
    }
    restart();
    return true;
  }

  void restart() {
    drift.zero();
    scatter = 0;
    windows = 0;
  }

  private static double squaredNorm(DMatrixRMaj matrix) {
    double sum = 0;
    for (double value : matrix.data) {
      sum += value * value;
    }
    return sum;
  }
}
