package org.imagobci.calibration.train;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.imagobci.core.classify.Classifier;

/**
 * Every trial, scored by a classifier that did not learn from it. Folds run side by side on the
 * common pool; the result does not depend on their timing.
 *
 * @param trials fold by fold
 */
public record CrossValidation(List<Scored> trials) {
  /**
   * One result for each of several candidates, which can share work within a fold.
   *
   * @param fit gives the same candidates in the same order for every fold
   */
  public static List<CrossValidation> ofEach(
      List<Fold> folds, Function<TrainingSet, List<Classifier>> fit) {
    List<List<List<Scored>>> byFold =
        folds.parallelStream()
            .map(fold -> fit.apply(fold.training()).stream().map(c -> score(c, fold)).toList())
            .toList();
    return IntStream.range(0, byFold.get(0).size())
        .mapToObj(
            candidate ->
                new CrossValidation(
                    byFold.stream().flatMap(fold -> fold.get(candidate).stream()).toList()))
        .toList();
  }

  /** The share of trials whose mean score is largest for their own class. */
  public double accuracy() {
    return (double) trials.stream().filter(Scored::correct).count() / trials.size();
  }

  private static List<Scored> score(Classifier classifier, Fold fold) {
    return fold.heldOut().stream().map(trial -> Scored.by(classifier, trial)).toList();
  }
}
