package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Folds;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.classify.Softmax;

/**
 * The class of each trial and the folds that choose hyperparameters, by the trials' positions.
 * Folds of positions let candidates share features that were computed once.
 */
record TrialLabels(int classes, int[] values, List<Split> splits) {
  private static final int FOLDS = 5;

  /** One fold. Its training trials hold every class. */
  record Split(int[] training, int[] heldOut) {}

  static TrialLabels of(TrainingSet set, long seed) {
    return of(set, FOLDS, seed);
  }

  static TrialLabels of(TrainingSet set, int folds, long seed) {
    Map<Example, Integer> positions = new IdentityHashMap<>();
    for (int i = 0; i < set.trials().size(); i++) {
      positions.put(set.trials().get(i), i);
    }
    Function<List<Example>, int[]> locate =
        trials -> trials.stream().mapToInt(trial -> positions.getOrDefault(trial, -1)).toArray();
    return new TrialLabels(
        set.classes(),
        set.trials().stream().mapToInt(Example::label).toArray(),
        Folds.of(set, folds, seed).stream()
            .map(f -> new Split(locate.apply(f.training().trials()), locate.apply(f.heldOut())))
            .toList());
  }

  int size() {
    return values.length;
  }

  int[] all() {
    return IntStream.range(0, values.length).toArray();
  }

  /** The classes of these trials. */
  int[] at(int[] trials) {
    return Arrays.stream(trials).map(trial -> values[trial]).toArray();
  }

  /** Those of the trials that are of this class. */
  int[] inClass(int label, int[] trials) {
    return Arrays.stream(trials).filter(trial -> values[trial] == label).toArray();
  }

  /**
   * The share of held-out trials that score highest for their own class.
   *
   * @param fit learns from a fold's training trials, and then gives any trial's scores
   */
  double accuracy(Function<Split, IntFunction<double[]>> fit) {
    int right = 0;
    int scored = 0;
    for (Split split : splits) {
      IntFunction<double[]> scores = fit.apply(split);
      for (int trial : split.heldOut) {
        right += Softmax.largest(scores.apply(trial)) == values[trial] ? 1 : 0;
        scored++;
      }
    }
    return (double) right / Math.max(1, scored);
  }
}
