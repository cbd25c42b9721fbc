package org.imagobci.io.format;

import java.util.ArrayList;
import java.util.List;

/**
 * The measured offsets of one XDF stream's clock from the recorder's. Between two resets of that
 * clock they are fitted with a line, by Huber's loss so that slow network replies do not tilt it.
 */
final class ClockOffsets {
  private static final double RESET_SECONDS = 1;
  private static final double HUBER_SECONDS = 1e-4;
  private static final int ITERATIONS = 30;
  private static final double MAX_DRIFT = 1e-2;

  /** Offsets are measured every few seconds, so samples reach this far beyond them. */
  private static final double REACH_SECONDS = 10;

  private record Measurement(double time, double offset) {}

  private record Fit(double first, double last, double offset, double drift) {
    double at(double time) {
      return offset + drift * (time - first);
    }
  }

  private final List<Measurement> measurements = new ArrayList<>();

  void add(double time, double offset) {
    if (Double.isFinite(time + offset)) {
      measurements.add(new Measurement(time, offset));
      Limits.atMost(measurements.size(), Limits.EVENTS, "clock offsets");
    }
  }

  /** Moves the stream's stamps, in recorded order, to the recorder's clock. */
  void apply(double[] times) {
    List<Fit> fits = fits();
    int current = 0;
    double previous = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < times.length && !fits.isEmpty(); i++) {
      double time = times[i];
      boolean jumped = time < previous - RESET_SECONDS;
      while (current + 1 < fits.size()
          && isPast(time, jumped, fits.get(current), fits.get(current + 1))) {
        current++;
        jumped = false;
      }
      previous = time;
      times[i] += fits.get(current).at(time);
    }
  }

  private static boolean isPast(double time, boolean jumped, Fit fit, Fit next) {
    if (next.first() > fit.last()) {
      return time > (fit.last() + next.first()) / 2;
    }
    return jumped || time < fit.first() - REACH_SECONDS && time < next.last() + REACH_SECONDS;
  }

  private List<Fit> fits() {
    List<Fit> fits = new ArrayList<>();
    int from = 0;
    for (int i = 1; i <= measurements.size(); i++) {
      if (i == measurements.size() || isReset(measurements.get(i - 1), measurements.get(i))) {
        fits.add(fit(measurements.subList(from, i)));
        from = i;
      }
    }
    return fits;
  }

  private static boolean isReset(Measurement before, Measurement after) {
    return Math.abs(after.offset() - before.offset()) > RESET_SECONDS;
  }

  /** Iteratively reweighted least squares. */
  private static Fit fit(List<Measurement> points) {
    double first = points.get(0).time();
    double last = points.get(points.size() - 1).time();
    Fit fit = new Fit(first, last, points.get(points.size() / 2).offset(), 0);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double weights = 0;
      double x = 0;
      double y = 0;
      double xx = 0;
      double xy = 0;
      for (Measurement point : points) {
        double residual = point.offset() - fit.at(point.time());
        double weight = HUBER_SECONDS / Math.max(Math.abs(residual), HUBER_SECONDS);
        double elapsed = point.time() - first;
        weights += weight;
        x += weight * elapsed;
        y += weight * residual;
        xx += weight * elapsed * elapsed;
        xy += weight * elapsed * residual;
      }
      double tilt = (weights * xy - x * y) / (weights * xx - x * x);
      if (!(Math.abs(fit.drift() + tilt) < MAX_DRIFT)) {
        tilt = 0;
      }
      fit = new Fit(first, last, fit.offset() + (y - tilt * x) / weights, fit.drift() + tilt);
    }
    return fit;
  }
}
