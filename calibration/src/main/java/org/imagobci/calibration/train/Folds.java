package org.imagobci.calibration.train;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Splits trials for cross-validation. Every trial is held out once, whole. */
public final class Folds {
  /** Runs make the folds only if each fold leaves this share of every class to learn from. */
  private static final double LEAST_TRAINING_SHARE = 0.4;

  private Folds() {}

  /**
   * At most {@code count} folds: whole runs where there are several and they are alike enough in
   * size, and otherwise stretches of time that hold each class in proportion. Neighbouring trials
   * share their drift, so scattering them over folds would flatter the score. A class of one trial
   * is never held out.
   *
   * @param seed places the borders of the stretches
   */
  public static List<Fold> of(TrainingSet set, int count, long seed) {
    int[] foldOf = byRun(set, count);
    if (!leavesEnough(set, foldOf)) {
      foldOf = byTime(set, count, seed);
    }
    List<Fold> folds = new ArrayList<>();
    for (int fold = 0; fold < count; fold++) {
      List<Example> training = new ArrayList<>();
      List<Example> heldOut = new ArrayList<>();
      for (int i = 0; i < foldOf.length; i++) {
        (foldOf[i] == fold ? heldOut : training).add(set.trials().get(i));
      }
      if (!heldOut.isEmpty()) {
        folds.add(new Fold(set.withTrials(training), heldOut));
      }
    }
    return folds;
  }

  /** Whether {@link #of} holds out whole runs of this set. */
  public static boolean splitsByRun(TrainingSet set, int count) {
    return leavesEnough(set, byRun(set, count));
  }

  private static int[] byRun(TrainingSet set, int count) {
    List<Integer> runs = set.trials().stream().map(Example::run).distinct().toList();
    int folds = Math.min(count, runs.size());
    return set.trials().stream()
        .mapToInt(trial -> runs.indexOf(trial.run()) * folds / runs.size())
        .toArray();
  }

  private static boolean leavesEnough(TrainingSet set, int[] foldOf) {
    for (int label = 0; label < set.classes(); label++) {
      int[] members = members(set, label);
      int[] heldOut = new int[Arrays.stream(foldOf).max().orElse(0) + 1];
      for (int member : members) {
        heldOut[foldOf[member]]++;
      }
      int fewestLeft = members.length - Arrays.stream(heldOut).max().orElseThrow();
      if (fewestLeft < LEAST_TRAINING_SHARE * members.length) {
        return false;
      }
    }
    return true;
  }

  private static int[] byTime(TrainingSet set, int count, long seed) {
    double turn = new Random(seed).nextDouble();
    int[] foldOf = new int[set.trials().size()];
    for (int label = 0; label < set.classes(); label++) {
      int[] members = members(set, label);
      int size = members.length;
      for (int i = 0; i < size; i++) {
        foldOf[members[i]] = size == 1 ? -1 : (i + (int) (turn * size)) % size * count / size;
      }
    }
    return foldOf;
  }

  private static int[] members(TrainingSet set, int label) {
    return IntStream.range(0, set.trials().size())
        .filter(i -> set.trials().get(i).label() == label)
        .toArray();
  }
}
