package org.imagobci.core.gate;

import java.util.Locale;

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

  /** The name in the protocol. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
