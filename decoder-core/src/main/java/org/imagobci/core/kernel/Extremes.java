package org.imagobci.core.kernel;

import java.util.Objects;

/** The least and greatest value of each channel in interleaved frames. */
public final class Extremes {
  private Extremes() {}

  /** Reads one or more frames, as wide as the outputs. A channel that holds a NaN gets NaN. */
  public static void find(double[] frames, int count, double[] lowest, double[] highest) {
    Objects.checkIndex(count - 1, frames.length / lowest.length);
    Simd.LOOPS.extremes(frames, count, lowest, highest);
  }
}
