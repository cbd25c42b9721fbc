package org.imagobci.io.format;

import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.StampedRate;

/** A table's time column: numbers in seconds or a named unit, or times of day. */
final class TableTimes {
  private static final Pattern CLOCK =
      Pattern.compile("(?<![\\d:])(?:(\\d{1,2}):)?(\\d\\d):(\\d\\d(?:[.,]\\d{1,12})?)(?![\\d:])");

  /** A number above this is a Unix time. */
  static final double UNIX_SECONDS = 1e9;

  private static final double UNIX_MILLISECONDS = 1e11;
  private static final double HOUR_SECONDS = 3600;

  private final String heading;
  private final char decimalMark;
  private double[] times;
  private int count;
  private boolean clock;
  private double lastKnown;
  private int known;

  /** The heading is the column's name and unit. */
  TableTimes(String heading, int mostRows, char decimalMark) {
    this.heading = heading.strip().toLowerCase(Locale.ROOT);
    this.decimalMark = decimalMark;
    times = new double[mostRows];
  }

  static boolean isClock(String cell) {
    return CLOCK.matcher(cell).find();
  }

  /** Whether a cell is a time of day or a Unix time. */
  static boolean isStamp(String cell) {
    return isClock(cell) || Numbers.eitherMark(cell) > UNIX_SECONDS;
  }

  /** Returns false if the cell is neither a time nor empty, in a column that has had times. */
  boolean add(String cell) {
    double time = Numbers.parse(cell, decimalMark);
    if (Double.isNaN(time)) {
      time = timeOfDay(cell);
    }
    if (Math.abs(time) < 1e20) {
      lastKnown = time;
      known++;
    } else if (known > 0 && !Numbers.isMissing(cell)) {
      return false;
    } else {
      time = Double.NaN;
    }
    times[count++] = time;
    return true;
  }

  /** The time of the latest row, as it is written. */
  double latest() {
    return times[count - 1];
  }

  /**
   * Returns the rate, and warns of gaps in the times.
   *
   * @param stated by the file or the user
   * @param certain whether the user stated it, so that it stands whatever the times show
   */
  double rateHz(OptionalDouble stated, boolean certain, Findings findings) {
    times = count == times.length ? times : Arrays.copyOf(times, count);
    TableRate shown = null;
    if (known > 1) {
      fillHoles();
      shown = new TableRate(times);
    }
    double step = shown == null ? Double.NaN : shown.step();
    double unit = unitSeconds(step, stated, findings);
    double measured = 1 / (step * unit);
    if (shown == null || !(measured > 0 && Double.isFinite(measured))) {
      return Limits.rate(
          stated.orElseThrow(
              () ->
                  new ImagoException(
                      "its time column gives no sampling rate; " + TableReader.HOW_TO_STATE_RATE)));
    }
    double first = times[0];
    Arrays.setAll(times, i -> (times[i] - first) * unit);
    double rateHz =
        Limits.rate(stated.isEmpty() ? shown.rateHz(unit, findings) : stated.getAsDouble());
    OptionalDouble stamped =
        stated.isEmpty() || certain
            ? OptionalDouble.empty()
            : StampedRate.against(rateHz, times, count);
    if (stamped.isPresent()) {
      findings.warn(
          "it declares %s Hz, but its time stamps are evenly spaced at %s Hz, which is used; --file-rate overrules them"
              .formatted(Numbers.rounded(rateHz), Numbers.rounded(stamped.getAsDouble())));
      rateHz = Limits.rate(stamped.getAsDouble());
    }
    double missing = times[count - 1] * rateHz + 1 - count;
    if (stated.isEmpty() && shown.bunched() && missing > count / 100.0) {
      findings.lost(missing, count);
    } else {
      new SampleClock(times, rateHz).report(findings);
    }
    return rateHz;
  }

  /** The hours that a clock drops at midnight, at noon, or when it shows none, are added back. */
  private double timeOfDay(String cell) {
    Matcher parts = CLOCK.matcher(cell);
    if (!parts.find()) {
      return Double.NaN;
    }
    clock = true;
    double hours = parts.group(1) == null ? 0 : Integer.parseInt(parts.group(1));
    double time =
        HOUR_SECONDS * hours
            + 60 * Integer.parseInt(parts.group(2))
            + Double.parseDouble(parts.group(3).replace(',', '.'));
    double turn = parts.group(1) == null ? HOUR_SECONDS : 12 * HOUR_SECONDS;
    return known == 0 ? time : time + turn * Math.rint((lastKnown - time) / turn);
  }

  /** Rows without a time are spaced evenly between, before and after those that have one. */
  private void fillHoles() {
    int[] rows = IntStream.range(0, count).filter(i -> !Double.isNaN(times[i])).toArray();
    int pair = 0;
    for (int i = 0; i < count; i++) {
      if (pair + 2 < rows.length && i > rows[pair + 1]) {
        pair++;
      }
      if (Double.isNaN(times[i])) {
        int from = rows[pair];
        int to = rows[pair + 1];
        times[i] = times[from] + (times[to] - times[from]) * (i - from) / (to - from);
      }
    }
  }

  /** NaN where the column may as well count rows. */
  private double unitSeconds(double step, OptionalDouble stated, Findings findings) {
    if (clock || heading.matches(".*[ _](s|secs?|seconds?)|sec(onds)?")) {
      return 1;
    } else if (heading.matches(".*(ms|msec|milliseconds?)")) {
      return 1e-3;
    } else if (heading.matches(".*[ _][u\u00B5\u03BC]s|.*microseconds?")) {
      return 1e-6;
    } else if (heading.matches(".*[ _]ns")) {
      return 1e-9;
    } else if (step < 0.25 && !(times[0] > UNIX_MILLISECONDS)) {
      return 1;
    } else if (times[0] > UNIX_MILLISECONDS) {
      return Math.pow(1000, -Math.floor(Math.log10(times[0] / 1e8) / 3));
    } else if (step > 1 && step <= 20 || step < 1) {
      if (stated.isEmpty()) {
        findings.warn("its time column names no unit, and was read as milliseconds");
      }
      return 1e-3;
    }
    return Double.NaN;
  }
}
