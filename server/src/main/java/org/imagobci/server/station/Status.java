package org.imagobci.server.station;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a station is doing, and why.
 *
 * @param recordingError why the recording stopped, if it did
 */
record Status(State state, String reason, @Nullable String recordingError) {
  static final Status STARTING = new Status(State.WAITING, "Starting.");

  /** The states of the protocol. */
  enum State {
    WAITING,
    WARMING,
    DECODING,
    SIGNAL_LOST,
    MISMATCH,
    CALIBRATING;

    String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  Status(State state, String reason) {
    this(state, reason, null);
  }

  /** A client that shows only the reason learns of the failure too. */
  Status withRecordingError(@Nullable String error) {
    return error == null ? this : new Status(state, (reason + " " + error).strip(), error);
  }
}
