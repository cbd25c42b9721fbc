package org.imagobci.server.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a station is doing, and why.
 *
 * @param recordingError why the recording stopped, if it did
 * @param commandsHeld why no command can fire for now, or null if one can
 * @param askPerson whose session a long break ended, until a client says who wears the cap
 */
public record StationStatus(
    State state,
    String reason,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String recordingError,
    @Nullable String commandsHeld,
    @Nullable HoldCause heldBy,
    boolean stopped,
    List<String> lostElectrodes,
    List<String> warnings,
    @Nullable String askPerson) {
  /** The states of the protocol. */
  public enum State {
    WAITING,
    WARMING,
    DECODING,
    SIGNAL_LOST,
    MISMATCH,
    CALIBRATING;

    @JsonValue
    public String word() {
      return ProtocolJson.word(this);
    }
  }

  /** What holds commands, for a program to tell. */
  public enum HoldCause {
    STOP,
    PERSON,
    SIGNAL,
    CALIBRATION,
    MODEL,
    WARMING,
    OLD_SIGNAL,
    ELECTRODES,
    REST;

    @JsonValue
    public String word() {
      return ProtocolJson.word(this);
    }
  }
}
