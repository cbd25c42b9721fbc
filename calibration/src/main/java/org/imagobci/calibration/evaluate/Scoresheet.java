package org.imagobci.calibration.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.imagobci.calibration.score.Confusion;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.classify.Softmax;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/** The running counts of an evaluation. */
final class Scoresheet {
  private final List<String> classes;
  private final Confusion trials;
  private final Confusion windows;
  private final List<Double> secondsToHit = new ArrayList<>();
  private int wrong;
  private int misses;
  private double selectingSeconds;
  private int falseCommands;
  private double restSeconds;
  private long hops;
  private long gated;
  private int rollbacks;

  Scoresheet(List<String> classes) {
    this.classes = classes;
    trials = new Confusion(classes.size());
    windows = new Confusion(classes.size());
  }

  /**
   * Scores a trial by the sum of its windows' log probabilities. With no window, the answer is the
   * first class.
   */
  void trial(int label, List<double[]> probabilities) {
    double[] sum = new double[classes.size()];
    for (double[] window : probabilities) {
      windows.add(label, Softmax.largest(window));
      Arrays.setAll(sum, k -> sum[k] + Math.log(Math.max(Double.MIN_NORMAL, window[k])));
    }
    trials.add(label, Softmax.largest(sum));
  }

  /**
   * Counts a trial's first command, or -1 for none, that came or ran out this long after the cue.
   */
  void command(int label, int command, double seconds) {
    selectingSeconds += seconds;
    if (command == label) {
      secondsToHit.add(seconds);
    } else if (command >= 0) {
      wrong++;
    } else {
      misses++;
    }
  }

  void hop(Quality quality) {
    hops++;
    gated += quality == Quality.OK ? 0 : 1;
  }

  void rest(double seconds, boolean commanded) {
    restSeconds += seconds;
    falseCommands += commanded ? 1 : 0;
  }

  void lesson(Lesson lesson) {
    rollbacks += lesson == Lesson.ROLLBACK ? 1 : 0;
  }

  Evaluation result(List<String> warnings) {
    return new Evaluation(
        classes,
        trials.total(),
        trials.accuracy(),
        trials.kappa(),
        windows.accuracy(),
        trials.pValue(),
        trials.counts(),
        commands(),
        (double) gated / Math.max(1, hops),
        rollbacks,
        List.copyOf(warnings));
  }

  private Evaluation.Commands commands() {
    int hits = secondsToHit.size();
    int answered = hits + wrong;
    Double median = hits == 0 ? null : secondsToHit.stream().sorted().toList().get(hits / 2);
    double bits = answered == 0 ? 0 : answered * bitsPerCommand((double) hits / answered);
    return new Evaluation.Commands(
        hits,
        wrong,
        misses,
        ratio(hits, answered + misses),
        falseCommands,
        restSeconds / 60,
        ratio(falseCommands, restSeconds / 60),
        median,
        ratio(bits, selectingSeconds / 60));
  }

  /** B = log2 N + P log2 P + (1 - P) log2((1 - P) / (N - 1)), and 0 at or below chance. */
  private double bitsPerCommand(double accuracy) {
    int count = classes.size();
    if (accuracy <= 1.0 / count) {
      return 0;
    }
    double errors = accuracy < 1 ? (1 - accuracy) * Math.log((1 - accuracy) / (count - 1)) : 0;
    return (Math.log(count) + accuracy * Math.log(accuracy) + errors) / Math.log(2);
  }

  private static @Nullable Double ratio(double amount, double per) {
    return per > 0 ? amount / per : null;
  }
}
