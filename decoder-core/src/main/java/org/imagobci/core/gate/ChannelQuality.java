package org.imagobci.core.gate;

import java.util.Locale;
import org.imagobci.core.signal.Quality;

/** The state of one electrode's raw signal. */
public enum ChannelQuality {
  OK,
  /** It jumped, or swings far more than EEG does. */
  NOISY,
  FLAT,
  /** Constant at the end of the amplifier's range. */
  RAILED,
  /** Its values are not numbers. */
  MISSING;

  /** What this state makes of a window that reads the channel. */
  public Quality ofWindow() {
    return switch (this) {
      case OK -> Quality.OK;
      case NOISY -> Quality.ARTIFACT;
      case FLAT, RAILED -> Quality.FLAT;
      case MISSING -> Quality.MISSING;
    };
  }

  /** The name in the protocol. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
