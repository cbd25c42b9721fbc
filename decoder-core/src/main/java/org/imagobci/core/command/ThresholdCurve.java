package org.imagobci.core.command;

/**
 * False commands a minute on held-out calibration data, for each threshold of an even grid over (0,
 * 1].
 *
 * @param falsePerMinute the rate at threshold (i + 1) / length
 */
public record ThresholdCurve(double[] falsePerMinute) {
  public static final int STEPS = 200;

  /** Evidence weaker than this never fires, however quiet the calibration was. */
  private static final double LOWEST = 0.2;

  public static double thresholdAt(int step) {
    return (step + 1.0) / STEPS;
  }

  /** For a model without a continuous signal to measure on: a threshold of one half at any rate. */
  public static ThresholdCurve unmeasured() {
    return new ThresholdCurve(new double[] {0, 0});
  }

  /** The lowest threshold from which the rate stays within the given one. */
  public double threshold(double allowedPerMinute) {
    // Too little rest cannot vouch for any rate so low; then settle for the best that it shows.
    double allowed = Math.max(allowedPerMinute, falsePerMinute[falsePerMinute.length - 1]);
    int step = falsePerMinute.length - 1;
    while (step > 0 && falsePerMinute[step - 1] <= allowed) {
      step--;
    }
    return Math.max(LOWEST, (step + 1.0) / falsePerMinute.length);
  }
}
