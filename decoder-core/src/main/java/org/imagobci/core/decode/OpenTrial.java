package org.imagobci.core.decode;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * The trial under way, and the mean of its clean windows: overlapping windows are one observation.
 */
final class OpenTrial {
  private final DMatrixRMaj[] sum;
  private int label = -1;
  private double cueSeconds;
  private int clean;
  private int spoilt;

  OpenTrial(int views, int channels) {
    sum = new DMatrixRMaj[views];
    Arrays.setAll(sum, view -> new DMatrixRMaj(channels, channels));
  }

  void start(int cued, double atSeconds) {
    label = cued;
    cueSeconds = atSeconds;
    clean = 0;
    spoilt = 0;
  }

  void close() {
    label = -1;
  }

  /** The cued class, or -1 between trials. */
  int label() {
    return label;
  }

  double cueSeconds() {
    return cueSeconds;
  }

  void add(DMatrixRMaj[] window, Quality quality) {
    if (quality != Quality.OK) {
      spoilt++;
      return;
    }
    clean++;
    for (int view = 0; view < sum.length; view++) {
      CommonOps_DDRM.add(1 - 1.0 / clean, sum[view], 1.0 / clean, window[view], sum[view]);
    }
  }

  /** The mean of the clean windows, or null unless most windows were clean. */
  DMatrixRMaj @Nullable [] mean() {
    return clean > spoilt ? sum : null;
  }
}
