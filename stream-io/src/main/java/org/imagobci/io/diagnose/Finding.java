package org.imagobci.io.diagnose;

import java.util.Locale;

/**
 * The outcome of one check.
 *
 * @param topic settings, library, discovery, stream, markers, rate, channels or model
 * @param text what was found and, unless all is well, what to do
 */
public record Finding(Level level, String topic, String text) {
  /** How much a finding matters. */
  public enum Level {
    OK,
    /** Decoding works, but perhaps worse than it could. */
    WARNING,
    /** Decoding does not work until this is mended. */
    PROBLEM
  }

  static Finding of(Level level, String topic, String format, Object... values) {
    return new Finding(level, topic, String.format(Locale.ROOT, format, values));
  }
}
