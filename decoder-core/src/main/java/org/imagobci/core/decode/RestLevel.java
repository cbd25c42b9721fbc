package org.imagobci.core.decode;

/**
 * The running level and spread of one score while the person rests. Overlapping windows are not
 * independent, so the spread that matters is that of the score smoothed as evidence is.
 */
final class RestLevel {
  private static final double LEVEL_MEMORY_SECONDS = 20;
  private static final double SPREAD_MEMORY_SECONDS = 60;

  /** Until about this much rest is seen, the smoothed spread is inferred from the windows' own. */
  private static final double INFERRED_SECONDS = 20;

  /** A window counts for no more than this many spreads, so that no single one decides. */
  private static final double LARGEST_RISE = 3;

  /** Bursts of alpha take the score far down, and would widen the spread that a rise is held to. */
  private static final double LARGEST_FALL = 1.2;

  /** The bounds narrow the spread, while the rises that they leave stay as they were. */
  private static final double NARROWING = 1.25;

  private final double hopSeconds;
  private final double smoothing;
  private final double usualVarianceRatio;
  private double seconds;
  private double levelSeconds;
  private double level;
  private double smoothed;
  private double windowVariance;
  private double smoothedVariance;

  /** The smoothing's weight a hop is that of the evidence. */
  RestLevel(double hopSeconds, double windowSeconds, double smoothing) {
    this.hopSeconds = hopSeconds;
    this.smoothing = smoothing;
    usualVarianceRatio = windowSeconds / (windowSeconds + 1.25 * hopSeconds / smoothing);
  }

  void add(double score) {
    double deviation = seconds == 0 ? 0 : score - level;
    if (seconds >= EffortMeter.LEAST_REST_SECONDS) {
      deviation = deviation(score);
    }
    level = seconds == 0 ? score : level;
    seconds = Math.min(seconds + hopSeconds, SPREAD_MEMORY_SECONDS);
    levelSeconds = Math.min(levelSeconds + hopSeconds, SPREAD_MEMORY_SECONDS);
    level += deviation * hopSeconds / Math.min(levelSeconds, LEVEL_MEMORY_SECONDS);
    smoothed += smoothing * (deviation - smoothed);
    windowVariance += (deviation * deviation - windowVariance) * hopSeconds / seconds;
    smoothedVariance += (smoothed * smoothed - smoothedVariance) * hopSeconds / seconds;
  }

  /** The same rest now scores this much higher, because the model has changed. */
  void move(double by) {
    level += by;
  }

  /** Trusts the level no more than if it came from this much rest. */
  void doubt(double restSeconds) {
    levelSeconds = Math.min(levelSeconds, restSeconds);
  }

  /** Begins again with no rest. */
  void forget() {
    seconds = 0;
    levelSeconds = 0;
    smoothed = 0;
  }

  void copyFrom(RestLevel other) {
    seconds = other.seconds;
    levelSeconds = other.levelSeconds;
    level = other.level;
    smoothed = other.smoothed;
    windowVariance = other.windowVariance;
    smoothedVariance = other.smoothedVariance;
  }

  /** How much rest has been seen, up to the memory. */
  double seconds() {
    return seconds;
  }

  /** How much rest the level stands on. */
  double levelSeconds() {
    return levelSeconds;
  }

  /** How far a score lies above rest, within bounds. */
  double deviation(double score) {
    double spread = windowSpread();
    return Math.max(-LARGEST_FALL * spread, Math.min(LARGEST_RISE * spread, score - level));
  }

  double windowSpread() {
    return Math.sqrt(windowVariance) + 1e-9;
  }

  double smoothedSpread() {
    double inferred = INFERRED_SECONDS * usualVarianceRatio * windowVariance;
    return NARROWING
            * Math.sqrt((seconds * smoothedVariance + inferred) / (seconds + INFERRED_SECONDS))
        + 1e-9;
  }
}
