package org.imagobci.core.decode;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.adapt.WindowLevel;
import org.jspecify.annotations.Nullable;

/** The mean of windows, view by view. */
final class WindowMean {
  private final DMatrixRMaj[] mean;
  private final int memory;

  /** Null unless the model was made for windows and would misjudge their plain mean. */
  private final @Nullable WindowLevel level;

  private int count;

  /** Beyond {@code memory} windows, older ones fade. */
  WindowMean(Model model, int memory) {
    this(model, memory, null);
  }

  private WindowMean(Model model, int memory, @Nullable WindowLevel level) {
    this.level = level;
    this.memory = memory;
    int channels = model.montage().size();
    mean = new DMatrixRMaj[model.layout().views().size()];
    Arrays.setAll(mean, view -> new DMatrixRMaj(channels, channels));
  }

  /** A mean to learn from. */
  static WindowMean forLessons(Model model, int memory) {
    boolean levelled = model.safeguards().borrowed();
    int views = model.layout().views().size();
    return new WindowMean(
        model, memory, levelled ? new WindowLevel(views, model.montage().size()) : null);
  }

  void add(DMatrixRMaj[] window) {
    if (level != null) {
      level.add(window);
    }
    count = Math.min(count + 1, memory);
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
