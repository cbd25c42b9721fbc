package org.imagobci.calibration.report;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Softmax;
import org.imagobci.core.decode.Model;

/**
 * The accuracy of single held-out windows, by the time from the cue to the window's end.
 *
 * @param accuracy NaN where few trials have a window
 */
record TimeCourse(double[] seconds, double[] accuracy) {
  private static final double FIRST_SECONDS = -1;
  private static final double SECONDS_AFTER_TRIAL = 1;
  private static final double SMALLEST_STEP_SECONDS = 0.25;
  private static final int MOST_POINTS = 40;

  static TimeCourse of(Calibration calibration) {
    double length = calibration.model().rules().toSeconds() + SECONDS_AFTER_TRIAL - FIRST_SECONDS;
    double step = Math.max(SMALLEST_STEP_SECONDS, length / MOST_POINTS);
    double[] seconds = new double[(int) (length / step) + 1];
    Arrays.setAll(seconds, i -> FIRST_SECONDS + i * step);
    List<int[][]> counts =
        IntStream.range(0, calibration.runs().size())
            .parallel()
            .mapToObj(run -> count(calibration, run, seconds))
            .toList();
    double[] accuracy = new double[seconds.length];
    Arrays.setAll(
        accuracy,
        i -> {
          double right = counts.stream().mapToInt(run -> run[i][1]).sum();
          double all = right + counts.stream().mapToInt(run -> run[i][0]).sum();
          return 2 * all < calibration.heldOutBy().size() ? Double.NaN : right / all;
        });
    return new TimeCourse(seconds, accuracy);
  }

  Html draw(Model model, double chance) {
    double[] percent = Arrays.stream(accuracy).map(share -> 100 * share).toArray();
    return new Chart(
            900,
            260,
            new Chart.Axis(
                "seconds from the cue to the window's end",
                seconds[0],
                seconds[seconds.length - 1]),
            new Chart.Axis("windows right, %", 0, 100))
        .shade(model.rules().fromSeconds(), model.rules().toSeconds())
        .level(100 * chance, "chance")
        .line(seconds, percent, "accent")
        .draw("Accuracy over time after the cue");
  }

  /** For each time, the wrong and the right answers in one run. */
  private static int[][] count(Calibration calibration, int index, double[] seconds) {
    Model model = calibration.model();
    Run run = calibration.runs().get(index);
    int first =
        calibration.runs().subList(0, index).stream().mapToInt(each -> each.trials().size()).sum();
    List<Trial> trials = run.trials();
    Map<Classifier, Classifier> copies = new IdentityHashMap<>();
    int[][] counts = new int[seconds.length][2];
    int[] next = new int[seconds.length];
    double[] scores = new double[model.classes().size()];
    run.scan(
        model.montage().rateHz(),
        model.layout(),
        frontEnd -> {
          for (int i = 0; i < seconds.length; i++) {
            for (; next[i] < trials.size(); next[i]++) {
              Trial trial = trials.get(next[i]);
              double late =
                  (frontEnd.seconds() - trial.cueSeconds() - seconds[i]) / model.hopSeconds();
              if (late < -0.5) {
                break;
              }
              if (late <= 1) {
                copies
                    .computeIfAbsent(calibration.heldOutBy().get(first + next[i]), Classifier::copy)
                    .score(frontEnd.window(), scores);
                counts[i][Softmax.largest(scores) == trial.label() ? 1 : 0]++;
              }
            }
          }
        });
    return counts;
  }
}
