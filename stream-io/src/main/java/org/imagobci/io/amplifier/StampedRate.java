package org.imagobci.io.amplifier;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** The sampling rate that a stream's time stamps show, live or in a file. */
public final class StampedRate {
  /** A crystal is off by far less; the nearest rates that get mixed up, 250 and 256, by more. */
  public static final double TOLERANCE = 0.02;

  private static final int FEWEST_STEPS = 7;
  private static final int MOST_SORTED = 10_000;
  private static final double EVEN_SHARE = 0.95;
  private static final double NEAR_SHARE = 0.2;
  private static final double PAUSE_SECONDS = 1;

  /** Stamps that are closer than this times the declared period mark a burst being sent. */
  private static final double MOST_TIMES_DECLARED = 20;

  /** The rates that amplifiers offer, rising. */
  public static final List<Integer> COMMON_HZ =
      List.of(
          100, 125, 128, 160, 200, 250, 256, 300, 500, 512, 600, 1000, 1024, 1200, 1600, 2000, 2048,
          2400, 4000, 4096, 4800, 5000);

  private StampedRate() {}

  /**
   * The rate of the first {@code count} stamps, if they are evenly spaced and contradict the
   * declared rate: exactly where the two are near, and else to within half a step. Lost samples
   * leave the other steps as they were, so they do not.
   */
  public static OptionalDouble against(double declaredHz, double[] stamps, int count) {
    if (count <= FEWEST_STEPS) {
      return OptionalDouble.empty();
    }
    double usual = medianStep(stamps, count);
    // A program that sleeps between samples stamps them a few percent slow, but never exactly so.
    boolean near = Math.abs(usual * declaredHz - 1) < NEAR_SHARE;
    double slack = near ? TOLERANCE / 2 * usual : usual / 2;
    double elapsed = 0;
    double evenSeconds = 0;
    int evenSteps = 0;
    for (int i = 1; i < count; i++) {
      double step = stamps[i] - stamps[i - 1];
      elapsed += Math.abs(step) < Math.max(PAUSE_SECONDS, 2 * usual) ? Math.abs(step) : 0;
      if (Math.abs(step - usual) < slack) {
        evenSeconds += step;
        evenSteps++;
      }
    }
    double rateHz = evenSteps / evenSeconds;
    boolean even = evenSteps >= EVEN_SHARE * (count - 1) && evenSeconds >= 0.8 * elapsed;
    boolean contradicts =
        !(declaredHz > 0)
            || (Math.abs(rateHz / declaredHz - 1) > TOLERANCE
                && rateHz < MOST_TIMES_DECLARED * declaredHz);
    return even && contradicts ? OptionalDouble.of(rounded(rateHz, 0.003)) : OptionalDouble.empty();
  }

  /**
   * The rate of a stream that declares none, whose samples may share their stamps chunk by chunk.
   * Empty if the stamps do not rise.
   */
  public static OptionalDouble measure(double[] stamps, int count) {
    OptionalDouble even = against(0, stamps, count);
    if (even.isPresent() || count <= FEWEST_STEPS) {
      return even;
    }
    // The sample that ends a chunk is the one that its stamp belongs to.
    double mean = (stamps[count - 1] - stamps[0]) / (count - 1);
    int first = -1;
    int last = -1;
    for (int i = 0; i + 1 < count; i++) {
      if (stamps[i + 1] - stamps[i] >= mean) {
        first = first < 0 ? i : first;
        last = i;
      }
    }
    double rateHz = last > first ? (last - first) / (stamps[last] - stamps[first]) : 0;
    return rateHz > 0 && Double.isFinite(rateHz)
        ? OptionalDouble.of(rounded(rateHz, TOLERANCE))
        : OptionalDouble.empty();
  }

  /** What to tell the user when the stamps are believed. */
  public static String warning(String stream, double declaredHz, double rateHz) {
    return "'%s' declares %s Hz, but its time stamps show %s Hz, which is used. Correct the rate in its connector."
        .formatted(stream, plain(declaredHz), plain(rateHz));
  }

  private static double medianStep(double[] stamps, int count) {
    int stride = Math.max(1, (count - 1) / MOST_SORTED) | 1;
    double[] steps = new double[(count - 1) / stride];
    Arrays.setAll(steps, i -> stamps[i * stride + 1] - stamps[i * stride]);
    Arrays.sort(steps);
    return steps[steps.length / 2];
  }

  /** The nearest common rate if it is within this share, or else the nearest whole one. */
  private static double rounded(double rateHz, double share) {
    double nearest =
        COMMON_HZ.stream()
            .reduce((a, b) -> Math.abs(a - rateHz) < Math.abs(b - rateHz) ? a : b)
            .orElseThrow();
    if (Math.abs(nearest / rateHz - 1) <= share) {
      return nearest;
    }
    return rateHz >= 50 ? Math.rint(rateHz) : Math.rint(100 * rateHz) / 100;
  }

  private static String plain(double rateHz) {
    return Double.isFinite(rateHz)
        ? BigDecimal.valueOf(rateHz).stripTrailingZeros().toPlainString()
        : Double.toString(rateHz);
  }
}
