package org.imagobci.io.amplifier;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Tells which streams carry a signal's cues, among those on the network or in a file. */
public final class MarkerStreams {
  /** What a user gives in place of a name to read no marker stream. */
  public static final String NONE = "none";

  private static final String SUFFIX = "-markers";

  /** How well a stream fits a signal, from worst to best. */
  private enum Fit {
    NOT_AT_ALL,
    ANY_TEXT,
    MARKERS,
    SAME_SOURCE,
    NAMED_AFTER
  }

  private MarkerStreams() {}

  /** The streams that fit best. Where there are several, the user must choose. */
  public static <T> List<T> best(
      List<T> streams, Function<T, StreamFacts> facts, StreamFacts signal) {
    Fit best =
        streams.stream()
            .map(stream -> fit(facts.apply(stream), signal))
            .max(Fit::compareTo)
            .orElse(Fit.NOT_AT_ALL);
    return streams.stream()
        .filter(stream -> best != Fit.NOT_AT_ALL && fit(facts.apply(stream), signal) == best)
        .toList();
  }

  /** Whether a marker stream is the signal's own by name, and not just the only one there. */
  public static boolean namedAfter(StreamFacts markers, StreamFacts signal) {
    return markers.name().equalsIgnoreCase(signal.name() + SUFFIX);
  }

  /** Whether a stream's name says that it belongs to some other signal than this one. */
  public static boolean namedAfterAnother(StreamFacts markers, StreamFacts signal) {
    return markers.name().toLowerCase(Locale.ROOT).endsWith(SUFFIX) && !namedAfter(markers, signal);
  }

  private static Fit fit(StreamFacts stream, StreamFacts signal) {
    if (stream.output()) {
      return Fit.NOT_AT_ALL;
    }
    if (namedAfter(stream, signal)) {
      return Fit.NAMED_AFTER;
    }
    if (stream.markers()) {
      boolean same = !stream.sourceId().isEmpty() && stream.sourceId().equals(signal.sourceId());
      return same ? Fit.SAME_SOURCE : Fit.MARKERS;
    }
    // Imago's recordings and its network check have text streams of these types.
    return stream.numeric() || stream.type().matches("(?i)decisions|commands|probe")
        ? Fit.NOT_AT_ALL
        : Fit.ANY_TEXT;
  }
}
