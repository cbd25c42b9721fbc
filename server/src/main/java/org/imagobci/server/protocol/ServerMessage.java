package org.imagobci.server.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.imagobci.calibration.calibrate.Summary;
import org.jspecify.annotations.Nullable;

/**
 * What the service sends, but for decisions. Those come each hop, and have the faster encoder that
 * {@code evaluate} uses too.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface ServerMessage {
  /** Comes first, and again when the person or the model changes. */
  @JsonTypeName("hello")
  record HelloMessage(
      int protocol, String station, @JsonUnwrapped StationSetup setup, StationStatus.State state)
      implements ServerMessage {
    public HelloMessage(String station, StationSetup setup, StationStatus.State state) {
      this(1, station, setup, state);
    }
  }

  /** Comes second, and again on each change. */
  @JsonTypeName("status")
  record StatusMessage(@JsonUnwrapped StationStatus status) implements ServerMessage {}

  /**
   * A command, with the trial that was open, if any.
   *
   * @param manual whether a client of the demo chose it
   */
  @JsonTypeName("command")
  record CommandMessage(
      long seq,
      String label,
      double confidence,
      @Nullable Integer trial,
      @Nullable String cue,
      @Nullable Boolean matchesCue,
      @JsonInclude(Include.NON_DEFAULT) boolean manual)
      implements ServerMessage {}

  /** A trial's start, or without a label its end. */
  @JsonTypeName("trial")
  record TrialMessage(@Nullable String label, String source, int trial) implements ServerMessage {}

  /** An event of adaptation. */
  @JsonTypeName("adaptation")
  record AdaptationMessage(@JsonUnwrapped AdaptationState state) implements ServerMessage {}

  /** A change of difficulty. */
  @JsonTypeName("difficulty")
  record DifficultyMessage(@JsonUnwrapped Difficulty difficulty) implements ServerMessage {}

  /** The session's score, once its latest trial is safe on disk. */
  @JsonTypeName("score")
  record ScoreMessage(JsonNode session) implements ServerMessage {}

  /** Why a client's message was refused. */
  @JsonTypeName("error")
  record ErrorMessage(String message) implements ServerMessage {}

  /** A phase of a guided calibration. */
  @JsonTypeName("calibration")
  record CalibrationMessage(
      String phase,
      int trial,
      int trials,
      List<String> classes,
      String movement,
      @JsonUnwrapped PhaseDetail detail)
      implements ServerMessage {
    public CalibrationMessage(String phase, int trial, CalibrationPlan plan, PhaseDetail detail) {
      this(phase, trial, plan.trials(), plan.classes(), plan.movement(), detail);
    }
  }

  /** The fields that only some phases of a calibration have. */
  @JsonInclude(Include.NON_NULL)
  record PhaseDetail(
      @Nullable String label,
      @JsonProperty("duration_s") @Nullable Double durationSeconds,
      @Nullable String step,
      @Nullable Double progress,
      @Nullable String message,
      @Nullable CalibrationResult result) {
    public static PhaseDetail shown(@Nullable String label, double durationSeconds) {
      return new PhaseDetail(label, durationSeconds, null, null, null, null);
    }

    public static PhaseDetail training(String step, double progress) {
      return new PhaseDetail(null, null, step, progress, null, null);
    }

    public static PhaseDetail because(String message) {
      return new PhaseDetail(null, null, null, null, message, null);
    }

    public static PhaseDetail done(CalibrationResult result) {
      return new PhaseDetail(null, null, null, null, null, result);
    }
  }

  /**
   * What a guided calibration came to.
   *
   * @param active whether its model was taken into use
   */
  record CalibrationResult(
      @JsonUnwrapped Summary summary, String verdict, String model, boolean active) {}
}
