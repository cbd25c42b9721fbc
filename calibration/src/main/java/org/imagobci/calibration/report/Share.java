package org.imagobci.calibration.report;

import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;

/** A share of trials, with Wilson's 95% interval. */
record Share(double value, double low, double high) {
  static final Share UNKNOWN = new Share(Double.NaN, Double.NaN, Double.NaN);

  private static final double CONFIDENCE = 0.95;

  static Share of(int count, int trials) {
    if (trials == 0) {
      return new Share(0, 0, 1);
    }
    ConfidenceInterval interval =
        new WilsonScoreInterval().createInterval(trials, count, CONFIDENCE);
    return new Share((double) count / trials, interval.getLowerBound(), interval.getUpperBound());
  }

  /** As in 61–84%. */
  String interval() {
    return Math.round(100 * low) + "\u2013" + Html.percent(high);
  }
}
