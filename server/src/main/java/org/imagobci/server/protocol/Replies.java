package org.imagobci.server.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.imagobci.io.live.Discovery;
import org.imagobci.server.protocol.ServerMessage.CalibrationMessage;
import org.jspecify.annotations.Nullable;

/** The bodies of the HTTP replies about stations and streams. */
public final class Replies {
  private Replies() {}

  /**
   * {@code /v1/stations/NAME}.
   *
   * @param session the running score
   */
  public record StationState(
      String name,
      @JsonUnwrapped StationStatus status,
      @JsonUnwrapped StationSetup setup,
      AdaptationState adaptation,
      @Nullable CalibrationMessage calibration,
      Difficulty difficulty,
      @Nullable JsonNode session,
      @Nullable StreamState stream,
      RecordingState recording,
      @JsonProperty("latency_us") Percentiles latencyMicros,
      long decisions,
      long late,
      long skipped,
      long commands,
      int clients) {}

  /** The stream that a station reads. */
  public record StreamState(
      String name,
      String profile,
      @JsonProperty("rate") double rateHz,
      List<ChannelState> channels,
      List<String> warnings) {}

  /** One channel of that stream. */
  public record ChannelState(String label, boolean eeg, String quality) {}

  /** Whether and where the signal is being recorded. */
  public record RecordingState(boolean enabled, @Nullable String file, @Nullable String error) {}

  /** A distribution in brief. */
  public record Percentiles(long p50, long p99, long max) {}

  /** {@code signal}: an array of points for each label, up to the position {@code next}. */
  public record Traces(
      long next, @JsonProperty("rate") double rateHz, List<String> labels, List<double[]> samples) {
    public static final Traces NONE = new Traces(0, 0, List.of(), List.of());
  }

  /** An entry of {@code models}. */
  public record ListedModel(
      String name,
      String decoder,
      List<String> classes,
      @Nullable Double cvAccuracy,
      @Nullable Boolean aboveChance,
      String modified,
      boolean active,
      boolean report) {}

  /** An entry of {@code recordings}. */
  public record ListedRecording(String name, long bytes, String modified) {}

  /** An entry of {@code /v1/streams}. */
  public record ListedStream(
      String name,
      String type,
      String sourceId,
      String host,
      String uid,
      @JsonProperty("rate") double rateHz,
      int channels,
      String format,
      @Nullable String profile,
      boolean eeg) {
    public static ListedStream of(Discovery.Stream seen) {
      return new ListedStream(
          seen.name(),
          seen.type(),
          seen.sourceId(),
          seen.host(),
          seen.uid(),
          seen.rateHz(),
          seen.channels(),
          seen.format(),
          seen.profile(),
          seen.eeg());
    }
  }
}
