package org.imagobci.io.live;

/**
 * Finds lost samples and a wrong rate from the steps between stamps. Arrival times play no part, so
 * a stream may come at any speed.
 *
 * <p>Where stamps are exact, a long step is a gap at once. Where they jitter, late samples look
 * like lost ones until the rest catch up, so a gap is a <em>lasting</em> rise in the deficit (time
 * passed less samples received), judged over spans of a second and reported up to two late.
 */
final class GapDetector {
  private static final double EXACT_SECONDS = 1e-6;
  private static final int STEPS_TO_BE_EXACT = 16;
  private static final double SECONDS_TO_BE_STEADY = 8;
  private static final double STEADY_GAP_SECONDS = 0.05;
  private static final double PAUSE_GAP_SECONDS = 0.5;
  private static final double JITTER_SECONDS = 0.25;
  private static final double SPAN_SECONDS = 1;
  private static final double STARVED_SHARE = 0.7;
  private static final int SPANS_TO_CHANGE_VERDICT = 2;

  private final double period;
  private long count;
  private double elapsed;
  private double steadyStep;
  private long steadySteps;
  private boolean jittered;
  private double spanSeconds;
  private long spanSamples;
  private int spans;

  /** The least and greatest deficit in this span and the two before it. */
  private final double[] lows = new double[3];

  private final double[] highs = new double[3];
  private int contrarySpans;
  private boolean starved;
  private double recentRateHz;

  GapDetector(double rateHz) {
    period = 1 / rateHz;
    steadyStep = period;
  }

  /**
   * How many samples are missing before the next one.
   *
   * @param afterStall whether the stream had been silent before it
   * @param hurried whether the stream runs ahead of its stamps, which then prove nothing
   */
  long next(double step, boolean afterStall, boolean hurried) {
    count++;
    elapsed += step;
    spanSeconds += step;
    spanSamples++;
    boolean plain = breaksExactStamps(step) || (afterStall && step > PAUSE_GAP_SECONDS);
    double deficit = elapsed - count * period;
    boolean firstOfSpan = spanSamples == 1;
    lows[0] = firstOfSpan ? deficit : Math.min(lows[0], deficit);
    highs[0] = firstOfSpan ? deficit : Math.max(highs[0], deficit);
    double lostSeconds = spanSeconds >= SPAN_SECONDS ? closeSpan(hurried) : 0;
    if (plain) {
      lostSeconds = step - period;
    }
    if (hurried || lostSeconds == 0) {
      return 0;
    }
    spans = plain ? -1 : 0;
    return Math.round(lostSeconds / period);
  }

  /** Whether so many samples keep going missing that the signal means nothing. */
  boolean starved() {
    return starved;
  }

  /** Samples for each second of stamps, over the last span. */
  double recentRateHz() {
    return recentRateHz;
  }

  /** Samples for each second of stamps, since the start. */
  double rateHz() {
    return count / elapsed;
  }

  double elapsedSeconds() {
    return elapsed;
  }

  private boolean breaksExactStamps(double step) {
    if (Math.abs(step - steadyStep) < EXACT_SECONDS) {
      steadySteps++;
      return false;
    }
    boolean wholeSteps = Math.abs(Math.IEEEremainder(step, steadyStep)) < EXACT_SECONDS;
    boolean exact = !jittered && steadySteps >= STEPS_TO_BE_EXACT && wholeSteps;
    boolean steady = steadySteps * period >= SECONDS_TO_BE_STEADY;
    if ((exact && step > steadyStep) || (steady && step - steadyStep > STEADY_GAP_SECONDS)) {
      return true;
    }
    // The first real step may only show that the amplifier's crystal is a little off.
    jittered |= count > 2;
    steadyStep = Math.abs(step / period - 1) < 0.1 ? step : period;
    steadySteps = 0;
    return false;
  }

  private double closeSpan(boolean hurried) {
    recentRateHz = spanSamples / spanSeconds;
    boolean starving = !hurried && recentRateHz * period < STARVED_SHARE;
    contrarySpans = starving == starved ? 0 : contrarySpans + 1;
    if (contrarySpans == SPANS_TO_CHANGE_VERDICT) {
      starved = starving;
      contrarySpans = 0;
    }
    // The span between may hold the gap itself, so the one before it shows the usual jitter.
    double rise = lows[0] - lows[2];
    boolean lasting = ++spans >= lows.length && rise > JITTER_SECONDS + 2 * (highs[2] - lows[2]);
    System.arraycopy(lows, 0, lows, 1, 2);
    System.arraycopy(highs, 0, highs, 1, 2);
    spanSeconds = 0;
    spanSamples = 0;
    return lasting ? rise : 0;
  }
}
