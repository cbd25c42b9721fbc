package org.imagobci.calibration.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.pattern.CueLockedScores;
import org.imagobci.core.decode.Model;

/**
 * The accuracy of single held-out windows, by the time from the cue to the window's end.
 *
 * @param shares unknown where few trials have a window
 */
record TimeCourse(double[] seconds, List<Share> shares) {
  private static final double FIRST_SECONDS = -1;
  private static final double SECONDS_AFTER_TRIAL = 1;
  private static final double SMALLEST_STEP_SECONDS = 0.25;
  private static final int MOST_POINTS = 40;

  static TimeCourse of(Calibration calibration) {
    Model model = calibration.model();
    double[] seconds = times(model);
    CueLockedScores scores =
        new CueLockedScores(
            calibration.runs(),
            model.montage().rateHz(),
            model.layout(),
            model.classes().size(),
            calibration.heldOutBy(),
            seconds);
    int trials = calibration.heldOutBy().size();
    return new TimeCourse(
        seconds,
        IntStream.range(0, seconds.length)
            .mapToObj(time -> scores.confusion(time, time + 1))
            .map(at -> 2 * at.total() < trials ? Share.UNKNOWN : Share.of(at.right(), at.total()))
            .toList());
  }

  /** Even steps from before the cue to after the trial. */
  static double[] times(Model model) {
    double length = model.rules().toSeconds() + SECONDS_AFTER_TRIAL - FIRST_SECONDS;
    double step = Math.max(SMALLEST_STEP_SECONDS, length / MOST_POINTS);
    double[] seconds = new double[(int) (length / step) + 1];
    Arrays.setAll(seconds, i -> FIRST_SECONDS + i * step);
    return seconds;
  }

  Html draw(Model model, double chance) {
    return new Chart(
            900,
            260,
            new Chart.Axis(
                "seconds from the cue to the window's end",
                seconds[0],
                seconds[seconds.length - 1]),
            new Chart.Axis("windows right, %", 0, 100))
        .shade(model.rules().fromSeconds(), model.rules().toSeconds())
        .band(seconds, percent(Share::low), percent(Share::high))
        .level(100 * chance, "chance")
        .line(seconds, percent(Share::value), "accent")
        .draw("Accuracy over time after the cue");
  }

  private double[] percent(ToDoubleFunction<Share> part) {
    return shares.stream().mapToDouble(share -> 100 * part.applyAsDouble(share)).toArray();
  }
}
