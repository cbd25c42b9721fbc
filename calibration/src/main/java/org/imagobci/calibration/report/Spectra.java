package org.imagobci.calibration.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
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

  /** One chart for each of up to three channels. */
  static Html draw(Calibration calibration) {
    double rateHz =
        calibration.runs().stream()
            .mapToDouble(run -> run.recording().rateHz())
            .min()
            .orElseThrow();
    double[] hertz =
        IntStream.rangeClosed(LOWEST_HZ, Math.min(HIGHEST_HZ, (int) (rateHz / 2)))
            .asDoubleStream()
            .toArray();
    return Html.join(
        channels(calibration).stream().map(channel -> draw(calibration, channel, hertz)).toList());
  }

  /** The motor strip, or else the channels whose power differs most between the classes. */
  private static List<Integer> channels(Calibration calibration) {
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
      run.trials().stream()
          .filter(trial -> trial.label() == label)
          .forEach(
              trial ->
                  trials.add(density(run, trial, calibration.model().rules(), channel, hertz)));
    }
    double[] levels = new double[hertz.length];
    Arrays.setAll(
        levels,
        i ->
            trials.stream()
                .mapToDouble(each -> 10 * Math.log10(each[i]))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN));
    return levels;
  }

  private static double[] density(
      Run run, Trial trial, TrialRules rules, int channel, double[] hertz) {
    double rateHz = run.recording().rateHz();
    float[] samples = run.recording().samples()[run.input().source()[channel]];
    int length = (int) Math.round(rateHz);
    int last = Math.min(samples.length, (int) (trial.lastSeconds(rules) * rateHz)) - length;
    int first = Math.min(last, (int) ((trial.cueSeconds() + rules.fromSeconds()) * rateHz));
    double[] density = new double[hertz.length];
    int segments = (last - first) / (length / 2) + 1;
    for (int from = last; from >= Math.max(0, first); from -= length / 2) {
      double[] segment = tapered(samples, from, length, run.input().toMicrovolts()[channel]);
      for (int i = 0; i < hertz.length; i++) {
        // One-sided, and the squares of a Hann window sum to 3/8 of its length.
        density[i] += 2 * power(segment, hertz[i] / rateHz) / (rateHz * 0.375 * length * segments);
      }
    }
    return density;
  }

  private static double[] tapered(float[] samples, int from, int length, double scale) {
    double mean = IntStream.range(from, from + length).mapToDouble(i -> samples[i]).sum() / length;
    double[] segment = new double[length];
    Arrays.setAll(
        segment,
        i -> scale * (samples[from + i] - mean) * Math.pow(Math.sin(Math.PI * i / length), 2));
    return segment;
  }

  /** |DFT|² at one frequency by Goertzel's recurrence, which suits any length. */
  private static double power(double[] segment, double cyclesPerSample) {
    double coefficient = 2 * Math.cos(2 * Math.PI * cyclesPerSample);
    double last = 0;
    double before = 0;
    for (double value : segment) {
      double next = value + coefficient * last - before;
      before = last;
      last = next;
    }
    return last * last + before * before - coefficient * last * before;
  }
}
