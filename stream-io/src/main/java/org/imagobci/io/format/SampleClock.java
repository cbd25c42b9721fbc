package org.imagobci.io.format;

import java.util.Locale;

/**
 * Takes the jitter out of a regular stream's time stamps, and finds where samples were lost.
 *
 * <p>A stamp can be late but not early, so the lower envelope of the stamps follows the true times
 * and keeps every gap. A straight line is more exact where nothing was lost, and is used when it
 * strays from the stamps by less than they jitter.
 */
final class SampleClock {
  private static final double BREAK_FORWARD_SECONDS = 1;
  private static final double BREAK_BACK_SECONDS = 0.25;
  private static final double BLOCK_SECONDS = 2;

  /** How far an amplifier's rate may be from the declared one without a word. */
  private static final double RATE_TOLERANCE = 0.01;

  private final double[] times;
  private final double period;
  private double origin;

  private double missingSeconds;
  private int jumpsBack;
  private double steadySeconds;
  private long steadySteps;

  /** Corrects the finite {@code times} in place. */
  SampleClock(double[] times, double rateHz) {
    this.times = times;
    this.period = 1 / rateHz;
    int from = 0;
    for (int i = 1; i <= times.length; i++) {
      double excess = i < times.length ? times[i] - times[i - 1] - period : 0;
      boolean forward = excess > Math.max(BREAK_FORWARD_SECONDS, period);
      boolean back = excess < -BREAK_BACK_SECONDS - period;
      if (forward || back || i == times.length) {
        smooth(from, i);
        if (from > 0) {
          countBreak(times[from] - times[from - 1] - period);
        }
        from = i;
      }
    }
  }

  /** Its origin is the straight line's, as in pyxdf, unless a gap tilts that line. */
  SampleTimes sampleTimes() {
    return new SampleTimes(times, 1, 1 / period, origin);
  }

  void report(Findings findings) {
    double ratio = steadySteps * period / steadySeconds;
    boolean offRate = steadySteps * period >= BLOCK_SECONDS && Math.abs(ratio - 1) > RATE_TOLERANCE;
    if (missingSeconds > 0) {
      // Gaps that are smaller than the jitter show only as a low rate.
      double unseen = offRate && ratio < 1 ? steadySeconds / period - steadySteps : 0;
      findings.lost(missingSeconds / period + unseen, times.length);
    }
    if (jumpsBack > 0) {
      findings.warn("its clock jumps back, so events nearby may be misplaced; jumps: " + jumpsBack);
    }
    if (offRate) {
      findings.warn(
          String.format(
              Locale.ROOT,
              "it is read at %s Hz, but its time stamps show %.1f Hz%s. If that rate is wrong, give the true one with --file-rate",
              Numbers.rounded(1 / period),
              ratio / period,
              ratio < 1 ? "; samples may have been lost throughout" : ""));
    }
  }

  private void countBreak(double excess) {
    if (excess > period / 2) {
      missingSeconds += excess;
    } else if (excess < -BREAK_BACK_SECONDS) {
      jumpsBack++;
    }
  }

  private void smooth(int from, int to) {
    int count = to - from;
    double middle = (from + to - 1) / 2.0;
    double mean = 0;
    double moment = 0;
    for (int i = from; i < to; i++) {
      mean += (times[i] - times[from]) / count;
      moment += (i - middle) * (times[i] - times[from]);
    }
    mean += times[from];
    double slope = count < 2 ? period : moment / (count * (count * (double) count - 1) / 12);
    double start = mean - slope * (middle - from);
    double stray = largestStray(from, to, start, slope);

    double shortestStep = (1 - RATE_TOLERANCE) * Math.max(Math.min(period, slope), 0);
    double jitter = 0;
    for (int i = to - 2; i >= from; i--) {
      double latest = times[i + 1] - shortestStep;
      if (times[i] > latest) {
        jitter += (times[i] - latest) / count;
        times[i] = latest;
      }
    }
    boolean straight = stray <= jitter && slope > 0;

    for (int i = from; i < to; i++) {
      times[i] = straight ? start + slope * (i - from) : times[i];
      double step = i > from ? times[i] - times[i - 1] : 0;
      if (!straight && step - period > Math.max(0.75 * period, 4 * jitter)) {
        countBreak(step - period);
      } else if (i > from) {
        steadySeconds += step;
        steadySteps++;
      }
    }
    if (from == 0) {
      boolean level = missingSeconds < 0.001 * count * period && Math.abs(start - times[0]) < 0.1;
      origin = level ? start : times[0];
    }
  }

  /** The largest mean distance, over any block, between the stamps and the line. */
  private double largestStray(int from, int to, double start, double slope) {
    int blocks =
        (int) Math.max(Math.min((to - from) * period / BLOCK_SECONDS, (to - from) / 16), 1);
    double largest = 0;
    for (int block = 0; block < blocks; block++) {
      int first = from + (int) ((long) (to - from) * block / blocks);
      int end = from + (int) ((to - from) * (block + 1L) / blocks);
      double sum = 0;
      for (int i = first; i < end; i++) {
        sum += times[i] - start - slope * (i - from);
      }
      largest = Math.max(largest, Math.abs(sum) / (end - first));
    }
    return blocks < 2 ? Double.POSITIVE_INFINITY : largest;
  }
}
