package org.imagobci.io.live;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.imagobci.core.ImagoException;
import org.imagobci.io.lsl.Sighting;
import org.jspecify.annotations.Nullable;

/** Picks the EEG and marker streams among those in sight, and refuses to guess between equals. */
final class StreamChoice {
  private static final String MARKER_SUFFIX = "-markers";
  private static final String NO_MARKERS = "none";

  /** A restart may overlap its predecessor for a search or two; another amplifier stays. */
  private static final int SEARCHES_TO_BE_A_RIVAL = 4;

  private final SourceSettings settings;
  private final Map<String, Integer> searchesBeside = new HashMap<>();
  private final Set<String> rivals = new HashSet<>();

  StreamChoice(SourceSettings settings) {
    this.settings = settings;
  }

  /**
   * Remembers what ran beside the amplifier in use: it may be on another person's head, so it is
   * never switched to, even after a restart of its own.
   */
  void noteRivals(List<Sighting> seen, Sighting inUse, Consumer<String> warnings) {
    for (Sighting other : candidates(seen)) {
      if (!other.uid().equals(inUse.uid())
          && searchesBeside.merge(other.uid(), 1, Integer::sum) == SEARCHES_TO_BE_A_RIVAL) {
        rivals.add(identity(other).equals(identity(inUse)) ? other.uid() : identity(other));
        warnings.accept(
            "Another EEG stream is in sight: %s. It is not used unless you choose it."
                .formatted(list(List.of(other))));
      }
    }
    Set<String> present = seen.stream().map(Sighting::uid).collect(Collectors.toSet());
    searchesBeside.keySet().retainAll(present);
  }

  /** The one stream to read, or null if there is none. */
  @Nullable Sighting signal(List<Sighting> seen) {
    List<Sighting> candidates = where(candidates(seen), s -> !isRival(s));
    if (candidates.size() > 1) {
      throw new ImagoException(
          "Several EEG streams fit: %s. Choose one with --stream, by name, source id, NAME@HOST or uid."
              .formatted(list(candidates)));
    }
    return candidates.isEmpty() ? null : candidates.get(0);
  }

  /** The marker stream that goes with a signal, or null if there is none. */
  @Nullable Sighting markers(List<Sighting> seen, Sighting signal) {
    List<Sighting> candidates = markerCandidates(seen, signal);
    if (candidates.size() > 1) {
      throw new ImagoException(
          "Several marker streams fit: %s. Choose one with --markers.".formatted(list(candidates)));
    }
    return candidates.isEmpty() ? null : candidates.get(0);
  }

  /** Whether a marker stream is the signal's own by name, and not just the only one there. */
  static boolean namedAfter(Sighting markers, Sighting signal) {
    return markers.name().equalsIgnoreCase(signal.name() + MARKER_SUFFIX);
  }

  private List<Sighting> candidates(List<Sighting> seen) {
    String wanted = settings.stream();
    if (wanted == null) {
      return where(seen, s -> s.facts().eeg());
    }
    List<Sighting> named = where(seen, s -> matches(s, wanted) && !s.facts().markers());
    return preferring(named, s -> s.facts().eeg());
  }

  private List<Sighting> markerCandidates(List<Sighting> seen, Sighting signal) {
    String wanted = settings.markers();
    List<Sighting> others = where(seen, s -> !s.uid().equals(signal.uid()) && !s.facts().output());
    if (wanted != null) {
      return wanted.equals(NO_MARKERS)
          ? List.of()
          : preferring(where(others, s -> matches(s, wanted)), s -> s.facts().markers());
    }
    List<Sighting> own = where(others, s -> namedAfter(s, signal));
    if (!own.isEmpty()) {
      return preferring(own, s -> s.host().equals(signal.host()));
    }
    List<Sighting> unclaimed =
        where(others, s -> s.facts().markers() && others.stream().noneMatch(o -> namedAfter(s, o)));
    String id = signal.facts().sourceId();
    return preferring(unclaimed, s -> !id.isEmpty() && s.facts().sourceId().equals(id));
  }

  private boolean isRival(Sighting stream) {
    return rivals.contains(stream.uid()) || rivals.contains(identity(stream));
  }

  /** What stays the same when an outlet restarts. */
  static String identity(Sighting stream) {
    return String.join("\n", stream.name(), stream.host(), stream.facts().sourceId());
  }

  private static boolean matches(Sighting stream, String wanted) {
    return !stream.facts().output()
        && List.of(
                stream.name(),
                stream.facts().sourceId(),
                stream.uid(),
                stream.name() + "@" + stream.host())
            .contains(wanted);
  }

  private static List<Sighting> preferring(List<Sighting> streams, Predicate<Sighting> better) {
    return streams.stream().anyMatch(better) ? where(streams, better) : streams;
  }

  private static List<Sighting> where(List<Sighting> streams, Predicate<Sighting> test) {
    return streams.stream().filter(test).toList();
  }

  private static String list(List<Sighting> streams) {
    return streams.stream()
        .map(
            s ->
                "%s@%s (source id '%s', uid %s)"
                    .formatted(s.name(), s.host(), s.facts().sourceId(), s.uid()))
        .collect(Collectors.joining(", "));
  }
}
