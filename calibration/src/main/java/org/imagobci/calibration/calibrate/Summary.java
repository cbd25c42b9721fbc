package org.imagobci.calibration.calibrate;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code calibrate --json} prints.
 *
 * @param trials how many were scored, which includes those that were not learnt from
 * @param chance the accuracy of always answering the commonest class
 * @param confusion one row for each true class, one column for each answer
 * @param folds how the trials were split, for people to read
 * @param choices what was chosen from the data, by name
 * @param candidates the accuracy of each alternative in the folds that compared them
 * @param channels those that the model reads
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record Summary(
    String decoder,
    List<String> classes,
    int trials,
    double cvAccuracy,
    double cvKappa,
    boolean aboveChance,
    double chance,
    @JsonProperty("p_value") double pValue,
    int[][] confusion,
    String folds,
    String verdict,
    List<String> advice,
    Map<String, String> choices,
    Map<String, Double> candidates,
    List<String> channels,
    List<RejectedChannel> rejectedChannels,
    List<RejectedTrial> rejectedTrials,
    List<String> warnings) {
  /** A channel that the model does not read. */
  public record RejectedChannel(String label, String reason) {}

  /**
   * A trial that was not learnt from.
   *
   * @param trial its number in the file, from 1
   * @param onset its cue, in seconds from the file's first sample; null for ready-made covariances
   */
  public record RejectedTrial(
      String file, int trial, @Nullable Double onset, String label, String reason) {}
}
