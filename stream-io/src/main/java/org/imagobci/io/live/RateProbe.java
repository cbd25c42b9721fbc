package org.imagobci.io.live;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.imagobci.io.amplifier.StampedRate;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.lsl.Inlet;

/**
 * Holds a stream's first frames until their stamps have shown its rate. A declared rate that they
 * do not contradict costs no time, since as many frames are needed to tell their unit.
 */
final class RateProbe {
  private static final double SECONDS_TO_CONTRADICT = 1;
  private static final double SECONDS_TO_MEASURE = 3;
  private static final int MOST_VALUES = 1 << 22;

  private final double declaredHz;
  private final int width;
  private final int block;
  private double[] frames = new double[0];
  private double[] stamps = new double[0];
  private int count;
  private int given;

  RateProbe(double declaredHz, int width) {
    this.declaredHz = declaredHz;
    this.width = width;
    block = Units.blockFrames(declaredHz);
  }

  /** Adds what the inlet has, and returns what {@link Inlet#pull} does. */
  int pull(Inlet inlet, double seconds) {
    if (stamps.length - count < Inlet.MOST_FRAMES) {
      stamps = Arrays.copyOf(stamps, 2 * count + Inlet.MOST_FRAMES);
      frames = Arrays.copyOf(frames, stamps.length * width);
    }
    int added = inlet.pull(frames, stamps, count, Inlet.MOST_FRAMES, seconds);
    count += Math.max(added, 0);
    return added;
  }

  /** Empty while more frames are needed; 0 if none is declared and the stamps show none. */
  OptionalDouble rateHz() {
    if (count < block) {
      return OptionalDouble.empty();
    }
    double seconds =
        (long) count * width > MOST_VALUES
            ? Double.POSITIVE_INFINITY
            : stamps[count - 1] - stamps[0];
    if (declaredHz == 0) {
      return seconds >= SECONDS_TO_MEASURE
          ? OptionalDouble.of(StampedRate.measure(stamps, count).orElse(0))
          : OptionalDouble.empty();
    }
    OptionalDouble other = StampedRate.against(declaredHz, stamps, count);
    if (other.isEmpty()) {
      return OptionalDouble.of(declaredHz);
    }
    return seconds >= SECONDS_TO_CONTRADICT ? other : OptionalDouble.empty();
  }

  /** Copies held frames, in order, as {@link Inlet#pull} would. */
  int give(double[] toFrames, double[] toStamps, int at, int most) {
    int taken = Math.min(most, left());
    System.arraycopy(frames, given * width, toFrames, at * width, taken * width);
    System.arraycopy(stamps, given, toStamps, at, taken);
    given += taken;
    return taken;
  }

  /** How many frames have not been given yet. */
  int left() {
    return count - given;
  }
}
