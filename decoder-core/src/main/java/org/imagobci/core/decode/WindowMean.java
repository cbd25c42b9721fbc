package org.imagobci.core.decode;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The mean of windows, view by view. */
final class WindowMean {
  private final DMatrixRMaj[] mean;
  private final int memory;
  private int count;

  /** Beyond {@code memory} windows, older ones fade. */
  WindowMean(Model model, int memory) {
    this.memory = memory;
    int channels = model.montage().size();
    mean = new DMatrixRMaj[model.layout().views().size()];
    Arrays.setAll(mean, view -> new DMatrixRMaj(channels, channels));
  }

  void add(DMatrixRMaj[] window) {
    count = Math.min(count + 1, memory);
    for (int view = 0; view < mean.length; view++) {
      CommonOps_DDRM.add(1 - 1.0 / count, mean[view], 1.0 / count, window[view], mean[view]);
    }
  }

  void clear() {
    count = 0;
  }

  int count() {
    return count;
  }

  /** The matrices are reused. */
  DMatrixRMaj[] mean() {
    return mean;
  }
}
