package org.imagobci.calibration.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.amplifier.Labels;

/**
 * Power by frequency and class during the imagery, from Hann windows of 1 s that overlap by half.
 */
final class Spectra {
  private static final List<String> MOTOR_STRIP = List.of("C3", "CZ", "C4");
  private static final int LOWEST_HZ = 4;
  private static final int HIGHEST_HZ = 40;

  private Spectra() {}

  /** One chart for each of the channels. */
  static Html draw(Calibration calibration, List<Integer> channels) {
    double[] hertz = frequencies(calibration);
    return Html.join(channels.stream().map(channel -> draw(calibration, channel, hertz)).toList());
  }

  /** The whole frequencies that are shown. */
  static double[] frequencies(Calibration calibration) {
    double rateHz =
        calibration.runs().stream()
            .mapToDouble(run -> run.recording().rateHz())
            .min()
            .orElseThrow();
    return IntStream.rangeClosed(LOWEST_HZ, Math.min(HIGHEST_HZ, (int) (rateHz / 2)))
        .asDoubleStream()
        .toArray();
  }

  /** The mean of each column's finite values, or NaN. */
  static double[] finiteMeans(List<double[]> rows, int columns) {
    return IntStream.range(0, columns)
        .mapToDouble(
            i ->
                rows.stream()
                    .mapToDouble(row -> row[i])
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN))
        .toArray();
  }

  /** The motor strip, or else the channels whose power differs most between the classes. */
  static List<Integer> channels(Calibration calibration) {
    List<String> labels = calibration.summary().channels().stream().map(Labels::canonical).toList();
    List<Integer> motor = MOTOR_STRIP.stream().map(labels::indexOf).filter(i -> i >= 0).toList();
    if (motor.size() >= 2) {
      return motor;
    }
    return IntStream.range(0, labels.size())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                channel -> {
                  DoubleSummaryStatistics power =
                      calibration.classMeans().stream()
                          .mapToDouble(c -> c.get(channel, channel))
                          .summaryStatistics();
                  return power.getMin() / power.getMax();
                }))
        .limit(MOTOR_STRIP.size())
        .sorted()
        .toList();
  }

  private static Html draw(Calibration calibration, int channel, double[] hertz) {
    List<double[]> curves =
        IntStream.range(0, calibration.model().classes().size())
            .parallel()
            .mapToObj(label -> decibels(calibration, channel, label, hertz))
            .toList();
    DoubleSummaryStatistics range =
        curves.stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (range.getCount() == 0) {
      return Html.NOTHING;
    }
    Chart chart =
        new Chart(
            300,
            220,
            new Chart.Axis("Hz", hertz[0], hertz[hertz.length - 1]),
            new Chart.Axis("dB re 1 \u00b5V\u00b2/Hz", range.getMin() - 1, range.getMax() + 1));
    for (int label = 0; label < curves.size(); label++) {
      chart.line(hertz, curves.get(label), Report.colourOf(label));
    }
    String name = calibration.summary().channels().get(channel);
    return Html.of(
        "<figure><figcaption>%s</figcaption>%s</figure>", name, chart.draw("Spectra at " + name));
  }

  /** The mean over trials of each one's level, which a few loud ones move little. */
  private static double[] decibels(
      Calibration calibration, int channel, int label, double[] hertz) {
    List<double[]> trials = new ArrayList<>();
    for (Run run : calibration.runs()) {
      Periodogram periodogram = new Periodogram(run, channel);
      run.trials().stream()
          .filter(trial -> trial.label() == label)
          .forEach(
              trial ->
                  trials.add(decibels(periodogram, trial, calibration.model().rules(), hertz)));
    }
    return finiteMeans(trials, hertz.length);
  }

  private static double[] decibels(
      Periodogram periodogram, Trial trial, TrialRules rules, double[] hertz) {
    double last = trial.lastSeconds(rules) - 1;
    double first = Math.min(last, trial.cueSeconds() + rules.fromSeconds());
    List<double[]> densities =
        DoubleStream.iterate(last, from -> from >= first, from -> from - 0.5)
            .filter(periodogram::covers)
            .mapToObj(from -> periodogram.density(from, hertz))
            .toList();
    return Arrays.stream(finiteMeans(densities, hertz.length))
        .map(density -> 10 * Math.log10(density))
        .toArray();
  }
}
