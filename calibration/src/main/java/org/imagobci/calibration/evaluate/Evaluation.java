package org.imagobci.calibration.evaluate;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a model did on recordings; the value of {@code evaluate --json}.
 *
 * @param windowAccuracy the share of right answers among the single windows that the trials were
 *     scored on
 * @param pValue the binomial probability of this accuracy by chance
 * @param confusion one row for each true class and one column for each answer, in the order of
 *     {@code classes}
 * @param gatedShare the share of all windows that could not be trusted
 * @param rollbacks how often the guard undid learning
 */
public record Evaluation(
    List<String> classes,
    int trials,
    double accuracy,
    double kappa,
    double windowAccuracy,
    @JsonProperty("p_value") double pValue,
    int[][] confusion,
    Commands commands,
    double gatedShare,
    int rollbacks,
    List<String> warnings) {
  /** The mean of the recall of the classes that had trials. */
  @JsonProperty("balanced_accuracy")
  public double balancedAccuracy() {
    return IntStream.range(0, confusion.length)
        .mapToDouble(k -> (double) confusion[k][k] / Arrays.stream(confusion[k]).sum())
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  /**
   * What a game would have received. A trial's first command makes it a hit or wrong; with none it
   * is a miss. A figure is null where there was nothing to measure it on.
   *
   * @param falseCommands commands at rest
   * @param timeToCommandS the median time from the cue to a hit
   * @param itrBitsPerMinute Wolpaw's information transfer rate, over the time from each cue to its
   *     command or its end
   */
  public record Commands(
      int hits,
      int wrong,
      int misses,
      @Nullable Double hitRate,
      int falseCommands,
      double restMinutes,
      @Nullable Double falsePerMinute,
      @Nullable Double timeToCommandS,
      @Nullable Double itrBitsPerMinute) {}
}
