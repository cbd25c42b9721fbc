package org.imagobci.io.format;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.StampedRate;

/**
 * The sampling rate that a table's time stamps show. Lost rows lower the mean rate, so it is taken
 * from the steps in which none was lost.
 */
final class TableRate {
  /** A measured rate this close to a whole number is that number. */
  private static final double SNAP = 0.002;

  /** Amplifiers' clocks are within this of their nominal rate. */
  private static final double DRIFT = 0.01;

  private static final double MOST_LOST = 0.2;
  private static final int BLOCKS = 16;

  private final double[] times;
  private final double step;
  private boolean bunched;
  private int irregular;

  /** The times are two or more, in any unit. */
  TableRate(double[] times) {
    this.times = times;
    step = measureStep();
  }

  /** The time from row to row. */
  double step() {
    return step;
  }

  /**
   * Warns unless the stamps are even. Stamps that come in bursts hide where rows were lost, so the
   * answer is then the next usual rate above their mean.
   *
   * @param unit of the times, in seconds
   */
  double rateHz(double unit, Findings findings) {
    double measured = 1 / (step * unit);
    double whole = Math.rint(measured);
    double rateHz = Math.abs(measured / whole - 1) < SNAP ? whole : measured;
    if (bunched || irregular > times.length / 100) {
      double most = measured * (1 + (bunched ? MOST_LOST : DRIFT));
      rateHz =
          StampedRate.COMMON_HZ.stream()
              .mapToDouble(Integer::doubleValue)
              .filter(usual -> usual > (1 - DRIFT) * measured && usual < most)
              .findFirst()
              .orElse(rateHz);
      findings.warn(
          "its time stamps are uneven, as when rows are lost or come in bursts. They suggest "
              + Numbers.rounded(rateHz)
              + " Hz; if that is wrong, give the true rate with --file-rate");
    }
    return rateHz;
  }

  /** Whether the stamps come in bursts, or are rounded so coarsely that many are equal. */
  boolean bunched() {
    return bunched;
  }

  /**
   * The mean over all rows is the most exact, unless gaps stretch it; the median over blocks shows
   * whether they do.
   */
  private double measureStep() {
    int count = times.length;
    int blocks = Math.max(Math.min(BLOCKS, (count - 1) / BLOCKS), 1);
    int length = (count - 1) / blocks;
    double[] steps = new double[blocks];
    Arrays.setAll(steps, i -> (times[(i + 1) * length] - times[i * length]) / length);
    Arrays.sort(steps);
    double median = steps[(blocks - 1) / 2];
    bunched =
        IntStream.range(1, count).filter(i -> times[i] - times[i - 1] < 0.5 * median).count()
            > count / 100;
    if (!bunched) {
      // Many lost rows stretch the median enough to let double steps in, so this is done twice.
      return meanOfRegular(meanOfRegular(median));
    }
    // The stamps come in bursts, or are rounded coarsely, so single steps say nothing.
    double mean = (times[count - 1] - times[0]) / (count - 1);
    return median <= 0 || Math.abs(mean / median - 1) < 0.05 ? mean : median;
  }

  private double meanOfRegular(double guess) {
    double sum = 0;
    irregular = 0;
    for (int i = 1; i < times.length; i++) {
      double each = times[i] - times[i - 1];
      boolean regular = each >= 0 && each < 1.55 * guess;
      sum += regular ? each : 0;
      irregular += regular ? 0 : 1;
    }
    return sum / (times.length - 1 - irregular);
  }
}
