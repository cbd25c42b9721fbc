package org.imagobci.io.format;

import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;

/** A table's time column: numbers in seconds or a named unit, or times of day. */
final class TableTimes {
  private static final Pattern CLOCK =
      Pattern.compile("(?<![\\d:])(?:(\\d{1,2}):)?(\\d\\d):(\\d\\d(?:[.,]\\d{1,12})?)(?![\\d:])");
  private static final double UNIX_MILLISECONDS = 1e11;
  private static final double HOUR_SECONDS = 3600;
  private static final int BLOCKS = 16;

  /** A measured rate this close to a whole number is that number. */
  private static final double SNAP = 0.002;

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

  /** Returns the stated rate, or else the one that the times show, and warns of gaps in them. */
  double rateHz(OptionalDouble stated, Findings findings) {
    times = Arrays.copyOf(times, count);
    double step = Double.NaN;
    if (known > 1) {
      fillHoles();
      step = step();
    }
    double unit = unitSeconds(step, stated, findings);
    double measured = 1 / (step * unit);
    if (stated.isEmpty() && !(measured > 0 && Double.isFinite(measured))) {
      throw new ImagoException(
          "its time column gives no sampling rate; " + TableReader.HOW_TO_STATE_RATE);
    }
    boolean whole = Math.abs(measured / Math.rint(measured) - 1) < SNAP;
    double rateHz = Limits.rate(stated.orElse(whole ? Math.rint(measured) : measured));
    if (measured > 0 && Double.isFinite(measured)) {
      double first = times[0];
      Arrays.setAll(times, i -> (times[i] - first) * unit);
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

  /**
   * The time from row to row. The mean over all rows is the most exact, unless gaps stretch it; the
   * median over blocks shows whether they do.
   */
  private double step() {
    int blocks = Math.max(Math.min(BLOCKS, (count - 1) / BLOCKS), 1);
    int length = (count - 1) / blocks;
    double[] steps = new double[blocks];
    Arrays.setAll(steps, i -> (times[(i + 1) * length] - times[i * length]) / length);
    Arrays.sort(steps);
    double median = steps[(blocks - 1) / 2];
    double sum = 0;
    int regular = 0;
    int bunched = 0;
    for (int i = 1; i < count; i++) {
      double step = times[i] - times[i - 1];
      bunched += step < 0.5 * median ? 1 : 0;
      if (step >= 0 && step < 1.6 * median) {
        sum += step;
        regular++;
      }
    }
    if (bunched <= count / 100) {
      return sum / regular;
    }
    // The stamps come in bursts, or are rounded coarsely, so single steps say nothing.
    double mean = (times[count - 1] - times[0]) / (count - 1);
    return median <= 0 || Math.abs(mean / median - 1) < 0.05 ? mean : median;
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
