package org.imagobci.core.decode;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.adapt.WindowLevel;
import org.jspecify.annotations.Nullable;

/** The mean of windows, view by view, as one lesson. */
final class WindowMean {
  private final DMatrixRMaj[] mean;

  /** Null unless the model was made for windows and would misjudge their plain mean. */
  private final @Nullable WindowLevel level;

  private int count;

  WindowMean(Model model) {
    int views = model.layout().views().size();
    int channels = model.montage().size();
    mean = new DMatrixRMaj[views];
    Arrays.setAll(mean, view -> new DMatrixRMaj(channels, channels));
    level = model.safeguards().borrowed() ? new WindowLevel(views, channels) : null;
  }

  void add(DMatrixRMaj[] window) {
    if (level != null) {
      level.add(window);
    }
    count++;
    for (int view = 0; view < mean.length; view++) {
      CommonOps_DDRM.add(1 - 1.0 / count, mean[view], 1.0 / count, window[view], mean[view]);
    }
  }

  void clear() {
    count = 0;
    if (level != null) {
      level.clear();
    }
  }

  int count() {
    return count;
  }

  /** The matrices are reused. */
  DMatrixRMaj[] mean() {
    if (level != null) {
      level.applyTo(mean);
    }
    return mean;
  }
}
