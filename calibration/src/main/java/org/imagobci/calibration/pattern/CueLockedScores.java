package org.imagobci.calibration.pattern;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.imagobci.calibration.score.Confusion;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Softmax;
import org.imagobci.core.covariance.Layout;

/** The held-out scores of the windows that end at given times from each cue. */
public final class CueLockedScores {
  /** One trial's scores at one of the times. */
  private record Answer(int trial, int label, int time, double[] scores) {}

  private final List<Answer> answers;
  private final int classes;

  /**
   * Filters the runs once more.
   *
   * @param heldOutBy for every trial of every run, in order, a classifier that did not learn from
   *     it
   */
  public CueLockedScores(
      List<Run> runs,
      double rateHz,
      Layout layout,
      int classes,
      List<Classifier> heldOutBy,
      double[] seconds) {
    this.classes = classes;
    answers =
        IntStream.range(0, runs.size())
            .parallel()
            .mapToObj(
                run -> {
                  int first = runs.subList(0, run).stream().mapToInt(r -> r.trials().size()).sum();
                  return score(runs.get(run), first, rateHz, layout, heldOutBy, seconds);
                })
            .flatMap(List::stream)
            .toList();
  }

  /** Each trial's answer from its windows at the times {@code from} up to but not {@code to}. */
  public Confusion confusion(int from, int to) {
    Map<Integer, Answer> sums = new HashMap<>();
    for (Answer answer : answers) {
      if (answer.time >= from && answer.time < to) {
        Answer sum =
            sums.computeIfAbsent(
                answer.trial, trial -> new Answer(trial, answer.label, from, new double[classes]));
        Arrays.setAll(sum.scores, k -> sum.scores[k] + answer.scores[k]);
      }
    }
    Confusion confusion = new Confusion(classes);
    sums.values().forEach(sum -> confusion.add(sum.label, Softmax.largest(sum.scores)));
    return confusion;
  }

  private List<Answer> score(
      Run run,
      int first,
      double rateHz,
      Layout layout,
      List<Classifier> heldOutBy,
      double[] seconds) {
    List<Trial> trials = run.trials();
    Map<Classifier, Classifier> copies = new IdentityHashMap<>();
    List<Answer> found = new ArrayList<>();
    int[] next = new int[seconds.length];
    double hopSeconds = layout.hopSamples() / rateHz;
    run.scan(
        rateHz,
        layout,
        frontEnd -> {
          for (int i = 0; i < seconds.length; i++) {
            for (; next[i] < trials.size(); next[i]++) {
              Trial trial = trials.get(next[i]);
              double late = (frontEnd.seconds() - trial.cueSeconds() - seconds[i]) / hopSeconds;
              if (late < -0.5) {
                break;
              }
              if (late <= 1) {
                double[] scores = new double[classes];
                copies
                    .computeIfAbsent(heldOutBy.get(first + next[i]), Classifier::copy)
                    .score(frontEnd.window(), scores);
                found.add(new Answer(first + next[i], trial.label(), i, scores));
              }
            }
          }
        });
    return found;
  }
}
