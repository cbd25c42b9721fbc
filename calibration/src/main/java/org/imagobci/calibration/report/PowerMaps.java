package org.imagobci.calibration.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Trial;

/**
 * Each class's power against rest, over time from the cue and frequency. A cell is the mean over
 * trials of the level in dB, which a few loud ones move little, less that of the run's rest.
 */
final class PowerMaps {
  private static final double SCALE_DB = 6;
  private static final int CELL_HZ = 2;
  private static final int FEWEST_REST_SECONDS = 10;
  private static final int MOST_REST_SECONDS = 200;

  private final Calibration calibration;
  private final double[] seconds;
  private final double[] hertz;
  private final boolean rested;

  PowerMaps(Calibration calibration) {
    this.calibration = calibration;
    seconds = TimeCourse.times(calibration.model());
    hertz = Spectra.frequencies(calibration);
    rested =
        calibration.runs().stream()
            .filter(run -> !run.trials().isEmpty())
            .allMatch(run -> starts(run, true).length >= FEWEST_REST_SECONDS);
  }

  /** Whether the runs have rest to compare with. If not, each run's whole signal stands in. */
  boolean rested() {
    return rested;
  }

  /** A row for each class but rest, and a column for each of the channels. */
  Html draw(List<Integer> channels) {
    return Html.of(
        "%s%s",
        Html.each(
            "<div class=\"figures\">%s</div>",
            IntStream.range(0, calibration.model().classes().size())
                .filter(label -> label != calibration.model().rules().restClass())
                .mapToObj(k -> Html.join(channels.parallelStream().map(c -> draw(k, c)).toList()))
                .toList()),
        ColourScale.key(
            "\u2212" + Chart.plain(SCALE_DB) + " dB",
            rested ? "as at rest" : "as on average",
            "+" + Chart.plain(SCALE_DB) + " dB"));
  }

  /** By time, then by cell of frequency; NaN where no trial has signal. */
  double[][] decibels(int label, int channel) {
    List<List<double[]>> changes = new ArrayList<>();
    Arrays.stream(seconds).forEach(time -> changes.add(new ArrayList<>()));
    for (Run run : calibration.runs()) {
      Periodogram periodogram = new Periodogram(run, channel);
      double[] rest =
          mean(Arrays.stream(starts(run, rested)).mapToObj(s -> levels(periodogram, s)).toList());
      for (Trial trial : run.trials()) {
        for (int time = 0; time < seconds.length && trial.label() == label; time++) {
          double from = trial.cueSeconds() + seconds[time] - 0.5;
          if (periodogram.covers(from)) {
            double[] levels = levels(periodogram, from);
            Arrays.setAll(levels, cell -> levels[cell] - rest[cell]);
            changes.get(time).add(levels);
          }
        }
      }
    }
    return changes.stream().map(this::mean).toArray(double[][]::new);
  }

  private Html draw(int label, int channel) {
    double half = (seconds[1] - seconds[0]) / 2;
    double lowest = hertz[0] - 0.5;
    Chart chart =
        new Chart(
            300,
            220,
            new Chart.Axis(
                "seconds from the cue", seconds[0] - half, seconds[seconds.length - 1] + half),
            new Chart.Axis("Hz", lowest, lowest + cells() * CELL_HZ));
    double[][] decibels = decibels(label, channel);
    for (int time = 0; time < seconds.length; time++) {
      for (int cell = 0; cell < cells(); cell++) {
        double bottom = lowest + cell * CELL_HZ;
        if (Double.isFinite(decibels[time][cell])) {
          String colour = ColourScale.of(decibels[time][cell] / SCALE_DB);
          chart.cell(seconds[time] - half, seconds[time] + half, bottom, bottom + CELL_HZ, colour);
        }
      }
    }
    String name = calibration.model().classes().get(label);
    String electrode = calibration.summary().channels().get(channel);
    return Html.of(
        "<figure><figcaption>%s at %s</figcaption>%s</figure>",
        name, electrode, chart.moment(0).draw("Power of " + name + " at " + electrode));
  }

  /** Where single seconds start that are spread over a run, or over its rest. */
  private static double[] starts(Run run, boolean atRest) {
    double last = run.recording().length() / run.recording().rateHz() - 1.1;
    double[] all =
        DoubleStream.iterate(0, start -> start < last, start -> start + 0.5)
            .filter(
                s -> !atRest || (run.timeline().atRest(s + 0.5) && run.timeline().atRest(s + 1)))
            .toArray();
    int stride = all.length / MOST_REST_SECONDS + 1;
    return IntStream.range(0, all.length / stride).mapToDouble(i -> all[i * stride]).toArray();
  }

  private double[] levels(Periodogram periodogram, double fromSeconds) {
    double[] density = periodogram.density(fromSeconds, hertz);
    return IntStream.range(0, cells())
        .mapToDouble(cell -> Arrays.stream(density, cell * CELL_HZ, (cell + 1) * CELL_HZ).sum())
        .map(power -> 10 * Math.log10(power))
        .toArray();
  }

  private double[] mean(List<double[]> rows) {
    return Spectra.finiteMeans(rows, cells());
  }

  private int cells() {
    return hertz.length / CELL_HZ;
  }
}
