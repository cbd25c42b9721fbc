package org.imagobci.calibration.paper;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.imagobci.core.classify.Softmax;

/**
 * Candidates compared by cross-validated accuracy. The earliest wins a tie.
 *
 * @param accuracies by the candidates' names, in their order; empty if there was only one
 */
record Contest<T>(T winner, Map<String, Double> accuracies) {
  static <T> Contest<T> of(
      List<T> candidates, Function<T, String> name, ToDoubleFunction<T> accuracy) {
    Map<String, Double> accuracies = new LinkedHashMap<>();
    if (candidates.size() == 1) {
      return new Contest<>(candidates.get(0), accuracies);
    }
    double[] found = candidates.parallelStream().mapToDouble(accuracy).toArray();
    for (int i = 0; i < found.length; i++) {
      accuracies.put(name.apply(candidates.get(i)), found[i]);
    }
    return new Contest<>(candidates.get(Softmax.largest(found)), accuracies);
  }

  /** The winner's accuracy, where there was a choice. */
  double best() {
    return accuracies.values().stream().mapToDouble(accuracy -> accuracy).max().orElse(0);
  }
}
