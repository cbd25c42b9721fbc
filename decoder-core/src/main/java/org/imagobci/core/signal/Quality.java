package org.imagobci.core.signal;

import java.util.Locale;

/** Whether a window can be trusted. Only {@link #OK} windows give commands or teach the model. */
public enum Quality {
  OK,
  /** The filters have not settled since the stream began. */
  WARMING,
  /** A jump, a burst or a pattern unlike the recent signal. */
  ARTIFACT,
  /** A channel is flat or railed. */
  FLAT,
  /** Samples were lost, or were not numbers. */
  MISSING;

  private final String word = name().toLowerCase(Locale.ROOT);

  /** The name in the protocol. */
  public String word() {
    return word;
  }
}
