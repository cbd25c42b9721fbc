package org.imagobci.io.live;

import static org.imagobci.io.live.StreamChoice.list;
import static org.imagobci.io.live.StreamChoice.preferring;
import static org.imagobci.io.live.StreamChoice.where;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.MarkerStreams;
import org.imagobci.io.lsl.Sighting;
import org.jspecify.annotations.Nullable;

/** Picks the marker stream that goes with a signal, and never one that is another amplifier's. */
final class MarkerChoice {
  private final @Nullable String wanted;

  /** The names of streams that ran beside the one in use, and so are not its successors. */
  private final Set<String> passedOver = new HashSet<>();

  MarkerChoice(SourceSettings settings) {
    wanted = settings.markers();
  }

  /**
   * The stream to read, or null if there is none. One that is being read only gives way to its own
   * restart or to one that fits better.
   *
   * @throws ImagoException where the user must choose
   */
  @Nullable Sighting choose(List<Sighting> seen, Sighting signal, @Nullable Sighting inUse) {
    List<Sighting> others = where(seen, s -> !s.uid().equals(signal.uid()));
    List<Sighting> fitting = fitting(others, signal);
    if (inUse != null) {
      fitting = successors(fitting, signal, inUse);
    }
    if (fitting.size() > 1) {
      throw new ImagoException(
          "Several marker streams fit: %s. Choose one with --markers.".formatted(list(fitting)));
    }
    if (fitting.isEmpty() && inUse == null && wanted == null) {
      explainAbsence(others, signal);
    }
    return fitting.isEmpty() ? null : fitting.get(0);
  }

  /** Whether a stream that the user did not choose is another amplifier's than the signal's. */
  boolean isForeign(Sighting markers, List<Sighting> seen, Sighting signal) {
    return wanted == null
        && (MarkerStreams.namedAfterAnother(markers.facts(), signal.facts())
            || seen.stream().anyMatch(other -> belongsTo(markers, other, signal)));
  }

  private List<Sighting> fitting(List<Sighting> others, Sighting signal) {
    String name = wanted;
    if (name != null) {
      return name.equals(MarkerStreams.NONE)
          ? List.of()
          : preferring(where(others, s -> StreamChoice.matches(s, name)), s -> s.facts().markers());
    }
    List<Sighting> free =
        where(
            others,
            s ->
                mayCarryCues(s, signal)
                    && !passedOver.contains(s.name())
                    && !isForeign(s, others, signal));
    return preferring(
        MarkerStreams.best(free, Sighting::facts, signal.facts()),
        s -> !MarkerStreams.namedAfter(s.facts(), signal.facts()) || sameHost(s, signal));
  }

  /** A quick test, which spares each of a ward's amplifiers being compared with all the others. */
  private static boolean mayCarryCues(Sighting stream, Sighting signal) {
    return !MarkerStreams.best(List.of(stream), Sighting::facts, signal.facts()).isEmpty();
  }

  private List<Sighting> successors(List<Sighting> fitting, Sighting signal, Sighting inUse) {
    if (fitting.stream().anyMatch(s -> s.uid().equals(inUse.uid()))) {
      List<Sighting> rivals = where(fitting, s -> !s.name().equals(inUse.name()));
      if (wanted == null && !rivals.isEmpty()) {
        rivals.forEach(rival -> passedOver.add(rival.name()));
        throw new ImagoException(
            "Markers are read from '%s', and not from %s. Choose another with --markers."
                .formatted(inUse.name(), list(rivals)));
      }
      return List.of();
    }
    return where(
        fitting,
        s ->
            s.name().equals(inUse.name())
                || !MarkerStreams.best(List.of(s, inUse), Sighting::facts, signal.facts())
                    .contains(inUse));
  }

  /** Whether a marker stream has more in common with another amplifier than with the signal. */
  private static boolean belongsTo(Sighting markers, Sighting other, Sighting signal) {
    if (!other.facts().eeg()) {
      return false;
    }
    if (MarkerStreams.namedAfter(markers.facts(), signal.facts())) {
      return other.name().equals(signal.name())
          && sameHost(markers, other)
          && !sameHost(markers, signal);
    }
    String id = markers.facts().sourceId();
    return !id.isEmpty()
        && id.equals(other.facts().sourceId())
        && !id.equals(signal.facts().sourceId());
  }

  /** Stays silent on the markers of an amplifier that is in sight: those are plainly its own. */
  private void explainAbsence(List<Sighting> others, Sighting signal) {
    List<Sighting> unread =
        where(
            others,
            s ->
                s.facts().markers()
                    && others.stream()
                        .noneMatch(other -> MarkerStreams.namedAfter(s.facts(), other.facts())));
    if (!unread.isEmpty()) {
      throw new ImagoException(
          "No markers are read: %s may be meant for another amplifier than '%s'. If not, choose it with --markers."
              .formatted(list(unread), signal.name()));
    }
  }

  private static boolean sameHost(Sighting one, Sighting other) {
    return one.host().equals(other.host());
  }
}
