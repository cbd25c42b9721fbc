package org.imagobci.io.live;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.imagobci.core.ImagoException;
import org.imagobci.io.lsl.Sighting;
import org.imagobci.io.source.KnownAmplifier;
import org.jspecify.annotations.Nullable;

/**
 * Picks the EEG stream among those in sight, and refuses to guess between equals. Once one has been
 * read, only its restarts are picked: any other may be on someone else's head.
 */
final class StreamChoice {
  /** A restart may overlap its predecessor for a search or two; another amplifier stays. */
  static final int SEARCHES_TO_BE_A_RIVAL = 4;

  /** Given no source id, pylsl makes up a hash, which differs in each run of the program. */
  private static final Pattern MADE_UP_ID = Pattern.compile("-?\\d{15,19}");

  private final @Nullable String wanted;
  private final Map<String, Integer> searchesBeside = new HashMap<>();

  /** Silent outlets of the amplifier that its restarts have taken over from. */
  private final Set<String> replaced = new HashSet<>();

  private volatile @Nullable KnownAmplifier kept;

  StreamChoice(SourceSettings settings) {
    wanted = settings.stream();
    kept = settings.amplifier();
  }

  /** The amplifier that is kept to, if one is. Any thread may ask. */
  @Nullable KnownAmplifier kept() {
    return kept;
  }

  /** Keeps to this outlet's amplifier from now on. */
  void keep(Sighting read) {
    KnownAmplifier before = kept;
    if (before != null) {
      replaced.add(before.uid());
    }
    replaced.remove(read.uid());
    kept = known(read, twins());
  }

  static KnownAmplifier known(Sighting stream, Set<String> twins) {
    return new KnownAmplifier(
        stream.name(), stream.host(), stream.facts().sourceId(), stream.uid(), twins);
  }

  /** Warns of what runs beside the amplifier in use, and remembers those that look just like it. */
  void noteRivals(List<Sighting> seen, Sighting inUse, Consumer<String> warnings) {
    KnownAmplifier own = known(inUse, Set.of());
    Set<String> twins = new HashSet<>(twins());
    Set<String> candidates = uids(candidates(seen));
    Set<String> inSight = uids(seen);
    for (Sighting other :
        where(seen, s -> !s.uid().equals(inUse.uid()) && !replaced.contains(s.uid()))) {
      boolean twin = looksLike(other, own);
      if (!twin && !candidates.contains(other.uid())) {
        continue;
      }
      boolean stays = searchesBeside.merge(other.uid(), 1, Integer::sum) >= SEARCHES_TO_BE_A_RIVAL;
      if (twin && (stays || inUse.uid().equals(wanted)) && twins.add(other.uid())) {
        // It may be the restart of one that is gone.
        twins.stream().filter(uid -> !inSight.contains(uid)).findAny().ifPresent(twins::remove);
      }
      if (stays) {
        warnings.accept(notUsed(List.of(other)));
      }
    }
    searchesBeside.keySet().retainAll(inSight);
    replaced.retainAll(inSight);
    KnownAmplifier before = kept;
    if (before != null && before.uid().equals(inUse.uid())) {
      kept = known(inUse, twins);
    }
  }

  /** The one stream to read, or null if there is none. */
  @Nullable Sighting signal(List<Sighting> eligible) {
    KnownAmplifier own = kept;
    List<Sighting> fitting = own == null ? candidates(eligible) : restarts(eligible, own);
    if (fitting.size() > 1) {
      throw new ImagoException(
          "Several EEG streams fit: %s. Choose one with --stream, by name, source id, NAME@HOST or uid."
              .formatted(list(fitting)));
    }
    return fitting.isEmpty() ? null : fitting.get(0);
  }

  /** A sentence on the amplifiers in sight that are passed over, or an empty text. */
  String passedOver(List<Sighting> seen) {
    KnownAmplifier own = kept;
    List<Sighting> others =
        where(
            candidates(seen),
            s -> own != null && (!looksLike(s, own) || own.twins().contains(s.uid())));
    return others.isEmpty() ? "" : notUsed(others);
  }

  /** Whether a stream has all that stays the same when an outlet restarts. */
  static boolean looksLike(Sighting stream, KnownAmplifier known) {
    return stream.name().equals(known.name())
        && stream.host().equals(known.host())
        && lasting(stream.facts().sourceId()).equals(lasting(known.sourceId()))
        && !stream.facts().markers();
  }

  /** Whether the user means this stream by this name, source id, uid or NAME@HOST. */
  static boolean matches(Sighting stream, String wanted) {
    return !stream.facts().output()
        && List.of(
                stream.name(),
                stream.facts().sourceId(),
                stream.uid(),
                stream.name() + "@" + stream.host())
            .contains(wanted);
  }

  static List<Sighting> preferring(List<Sighting> streams, Predicate<Sighting> better) {
    return streams.stream().anyMatch(better) ? where(streams, better) : streams;
  }

  static List<Sighting> where(List<Sighting> streams, Predicate<Sighting> test) {
    return streams.stream().filter(test).toList();
  }

  static String list(List<Sighting> streams) {
    return streams.stream()
        .map(
            s ->
                "%s@%s (source id '%s', uid %s)"
                    .formatted(s.name(), s.host(), s.facts().sourceId(), s.uid()))
        .collect(Collectors.joining(", "));
  }

  /** A new outlet is the amplifier's own restart only while all its twins are accounted for. */
  private List<Sighting> restarts(List<Sighting> eligible, KnownAmplifier own) {
    List<Sighting> alike =
        where(eligible, s -> looksLike(s, own) && !own.twins().contains(s.uid()));
    List<Sighting> fitting =
        preferring(
            preferring(alike, s -> !replaced.contains(s.uid())), s -> s.uid().equals(own.uid()));
    if (fitting.size() == 1
        && !fitting.get(0).uid().equals(own.uid())
        && !uids(eligible).containsAll(own.twins())) {
      throw new ImagoException(
          "Two amplifiers have had the same name and source id, and %s may be either. Choose it in the console or with --stream, and give each a name of its own."
              .formatted(list(fitting)));
    }
    return fitting;
  }

  private List<Sighting> candidates(List<Sighting> seen) {
    String name = wanted;
    return name == null
        ? preferring(where(seen, s -> s.facts().eeg()), s -> s.facts().rateHz() > 0)
        : preferring(
            where(seen, s -> matches(s, name) && !s.facts().markers()), s -> s.facts().eeg());
  }

  private Set<String> twins() {
    KnownAmplifier own = kept;
    return own == null ? Set.of() : own.twins();
  }

  private static String lasting(String sourceId) {
    return MADE_UP_ID.matcher(sourceId).matches() ? "" : sourceId;
  }

  private static Set<String> uids(List<Sighting> streams) {
    return streams.stream().map(Sighting::uid).collect(Collectors.toSet());
  }

  private static String notUsed(List<Sighting> others) {
    return "Another EEG stream is in sight: %s. It is not used unless you choose it."
        .formatted(list(others));
  }
}
