package org.imagobci.core.frontend;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.geometry.Spd;
import org.jspecify.annotations.Nullable;

/**
 * Fills in one band's lost channels l from its good ones g, as the band's mean M predicts them:
 * with A = M(l, g) M(g, g)⁻¹, C(l, g) = A C(g, g) and C(l, l) = A C(g, g) Aᵀ + M(l, l) − A M(g, l).
 * A window equal to M is left as it is, so a loss moves no mean. M starts at the calibration's and
 * follows the clean signal; its overall level is kept apart, since gains differ between streams.
 */
final class BandRepair {
  /** Counts of {@link #learn}, which comes four times a second. */
  private static final int CALIBRATION_WEIGHT = 20;

  static final int FEWEST_WINDOWS = 12;
  private static final int MEMORY = 240;

  private final DMatrixRMaj start;
  private final DMatrixRMaj mean;
  private int windows;
  private double logLevel;
  private int levels;
  private int[] lost = {};
  private int[] good;
  private DMatrixRMaj prediction = new DMatrixRMaj(0, 0);
  private DMatrixRMaj residual = new DMatrixRMaj(0, 0);

  /**
   * @param calibration null if the person is unknown; a channel that was never seen is then filled
   *     in as unrelated to the others
   */
  BandRepair(int channels, @Nullable DMatrixRMaj calibration) {
    start = calibration == null ? CommonOps_DDRM.identity(channels) : calibration;
    mean = start.copy();
    windows = calibration == null ? 0 : CALIBRATION_WEIGHT;
    good = IntStream.range(0, channels).toArray();
  }

  /** Forgets the level. */
  void restart() {
    levels = 0;
  }

  /** Goes back to a guess, where there is no calibration. */
  void forget() {
    windows = 0;
  }

  /** Chooses the channels to fill in; some other must remain. This allocates. */
  void leaveOut(List<Integer> channels) {
    lost = channels.stream().mapToInt(Integer::intValue).toArray();
    good = IntStream.range(0, mean.numRows).filter(i -> !channels.contains(i)).toArray();
    if (lost.length == 0) {
      return;
    }
    if (windows < FEWEST_WINDOWS) {
      mean.setTo(start);
      windows = 0;
    }
    prediction = CommonOps_DDRM.mult(part(lost, good), Spd.inverse(part(good, good)), null);
    residual = part(lost, lost);
    CommonOps_DDRM.multAdd(-1, prediction, part(good, lost), residual);
  }

  /** Takes a clean window, filled in. */
  void learn(DMatrixRMaj window) {
    levels = Math.min(levels + 1, MEMORY);
    logLevel += (logLevelOf(window) - logLevel) / levels;
    windows = Math.min(windows + 1, MEMORY);
    CommonOps_DDRM.add(1 - 1.0 / windows, mean, Math.exp(-logLevel) / windows, window, mean);
  }

  void apply(DMatrixRMaj window, DMatrixRMaj out) {
    out.setTo(window);
    double level = Math.exp(levels == 0 ? logLevelOf(window) : logLevel);
    for (int row = 0; row < lost.length; row++) {
      for (int channel : good) {
        setBoth(out, lost[row], channel, predict(row, out, channel));
      }
      for (int other = 0; other <= row; other++) {
        double value = predict(row, out, lost[other]) + level * residual.unsafe_get(row, other);
        setBoth(out, lost[row], lost[other], value);
      }
    }
  }

  /** A(row, :) C(g, channel). */
  private double predict(int row, DMatrixRMaj covariance, int channel) {
    double sum = 0;
    for (int k = 0; k < good.length; k++) {
      sum += prediction.unsafe_get(row, k) * covariance.unsafe_get(channel, good[k]);
    }
    return sum;
  }

  private double logLevelOf(DMatrixRMaj window) {
    double sum = 0;
    for (int channel : good) {
      sum += window.unsafe_get(channel, channel) / start.unsafe_get(channel, channel);
    }
    return Math.log(sum / good.length);
  }

  private DMatrixRMaj part(int[] rows, int[] columns) {
    return CommonOps_DDRM.extract(mean, rows, rows.length, columns, columns.length, null);
  }

  private static void setBoth(DMatrixRMaj matrix, int i, int j, double value) {
    matrix.unsafe_set(i, j, value);
    matrix.unsafe_set(j, i, value);
  }
}
