package org.imagobci.core.adapt;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.kernel.LogDet;

/**
 * The mean log determinant of a trial's windows. That of the windows' mean is larger, so a readout
 * that was made for windows takes every trial for rest until the mean is brought to their level. It
 * allocates nothing.
 */
public final class WindowLevel {
  private final LogDet logDet;
  private final double[] sums;
  private int windows;

  public WindowLevel(int views, int channels) {
    logDet = new LogDet(channels);
    sums = new double[views];
  }

  public void clear() {
    Arrays.fill(sums, 0);
    windows = 0;
  }

  public void add(DMatrixRMaj[] window) {
    for (int view = 0; view < sums.length; view++) {
      sums[view] += logDet.of(window[view]);
    }
    windows++;
  }

  /** Scales each view of the windows' mean to their level. */
  public void applyTo(DMatrixRMaj[] mean) {
    for (int view = 0; view < sums.length; view++) {
      double excess = (logDet.of(mean[view]) - sums[view] / windows) / mean[view].numRows;
      if (Double.isFinite(excess)) {
        CommonOps_DDRM.scale(Math.exp(-excess), mean[view]);
      }
    }
  }
}
