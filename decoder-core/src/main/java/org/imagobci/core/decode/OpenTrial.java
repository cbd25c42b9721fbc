package org.imagobci.core.decode;

import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * The trial under way, and the mean of its clean windows: overlapping windows are one observation.
 */
final class OpenTrial {
  private final WindowMean clean;
  private boolean open;
  private int label = -1;
  private double cueSeconds;
  private int spoilt;
  private double effortSum;
  private int measured;
  private @Nullable Lesson lesson;

  OpenTrial(Model model) {
    clean = new WindowMean(model);
  }

  /** Opens a trial of a class, or with -1 of rest for a model that has no such class. */
  void start(int cued, double atSeconds) {
    open = true;
    label = cued;
    cueSeconds = atSeconds;
    clean.clear();
    spoilt = 0;
    effortSum = 0;
    measured = 0;
  }

  void close() {
    open = false;
    label = -1;
    lesson = null;
  }

  boolean open() {
    return open;
  }

  /** The cued class, or -1. */
  int label() {
    return label;
  }

  double cueSeconds() {
    return cueSeconds;
  }

  /** Takes a window, with its effort in spreads above rest or NaN. */
  void add(DMatrixRMaj[] window, Quality quality, double effort) {
    if (quality != Quality.OK) {
      spoilt++;
      return;
    }
    clean.add(window);
    if (!Double.isNaN(effort)) {
      effortSum += effort;
      measured++;
    }
  }

  /** Offers the trial as a lesson, once, if it has a class and most of its windows were clean. */
  Lesson teach(LessonChoice lessons) {
    if (lesson == null && label >= 0 && clean.count() > spoilt) {
      lesson = lessons.take(clean.mean(), label, effortSum / measured);
    }
    return lesson == null ? Lesson.SKIPPED : lesson;
  }
}
