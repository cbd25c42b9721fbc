package org.imagobci.io.live;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.imagobci.core.ImagoException;
import org.imagobci.io.lsl.Inlet;
import org.imagobci.io.lsl.Sighting;
import org.imagobci.io.source.KnownAmplifier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The thread that does whatever is slow: it searches without pause, opens and closes inlets,
 * measures clocks and passes on warnings.
 *
 * <p>A new stream is offered one search after it was chosen, which gives a twin or its markers time
 * to show, and its clock time to be measured. The restart of the last stream is offered at once,
 * and so is a stream that the user has named and that was there well before the search.
 */
final class Finder {
  private static final long SHORTEST_ROUND_NANOS = 500_000_000;
  private static final double OPEN_SECONDS = 2;
  private static final double CLOCK_SECONDS = 0.5;
  private static final double ESTABLISHED_SECONDS = 1;
  private static final int SEARCHES_TO_TRUST_A_FAULT = 2;

  /** While nothing changes, the streams in sight are weighed only after every so many searches. */
  private static final int SEARCHES_BETWEEN_REVIEWS = 16;

  /** The next connection for the polling thread. */
  final BlockingQueue<SignalInlet> offered = new ArrayBlockingQueue<>(1);

  final MarkerInbox markers = new MarkerInbox();

  private final SourceSettings settings;
  private final Supplier<List<Sighting>> search;
  private final Consumer<String> warnings;
  private final StreamChoice choice;
  private final MarkerChoice markerChoice;
  private final Queue<String> unsaid = new ConcurrentLinkedQueue<>();
  private final Set<String> said = new HashSet<>();
  private final List<SignalInlet> handedOver = new ArrayList<>();
  private volatile boolean stopped;
  private volatile @Nullable String fault;
  private volatile String passedOver = "";
  private List<String> lastSeen = List.of();
  private int calmSearches;
  private int faultySearches;
  private boolean vanished;
  private boolean hadMarkers;
  private volatile @Nullable SignalInlet last;
  private @Nullable SignalInlet prepared;
  private volatile @Nullable MarkerFeed feed;

  Finder(SourceSettings settings, Supplier<List<Sighting>> search, Consumer<String> warnings) {
    this.settings = settings;
    this.search = search;
    this.warnings = warnings;
    choice = new StreamChoice(settings);
    markerChoice = new MarkerChoice(settings);
  }

  /** Why no stream in sight can be used, if that is so. */
  @Nullable String fault() {
    return fault;
  }

  /** A sentence on the other amplifiers in sight while its own is missing, or an empty text. */
  String passedOver() {
    return passedOver;
  }

  /** The amplifier that has been read, even if that was since the last search. */
  @Nullable KnownAmplifier amplifier() {
    KnownAmplifier kept = choice.kept();
    SignalInlet newest = last;
    return newest == null || newest.neverSent()
        ? kept
        : StreamChoice.known(newest.stream(), kept == null ? Set.of() : kept.twins());
  }

  Optional<String> markerStream() {
    return Optional.ofNullable(feed).filter(MarkerFeed::running).map(f -> f.stream().name());
  }

  /** Ends the thread, which closes every inlet; the polling thread must have stopped reading. */
  void stop() {
    stopped = true;
  }

  /** Starts from what an earlier search has seen. */
  void run(Supplier<List<Sighting>> seenEarly) {
    try {
      try {
        List<Sighting> seen = seenEarly.get();
        look(seen, seen);
      } catch (RuntimeException e) {
        LoggerFactory.getLogger(Finder.class).debug("The early search was of no use", e);
      }
      while (!stopped) {
        long start = System.nanoTime();
        try {
          List<Sighting> seen = search.get();
          if (restsOn(seen)) {
            passOnWarnings();
          } else {
            act(seen);
          }
          seen.forEach(Sighting::release);
        } catch (RuntimeException e) {
          LoggerFactory.getLogger(Finder.class).error("The search for streams failed", e);
        }
        // A search that fails returns at once.
        TimeUnit.NANOSECONDS.sleep(start + SHORTEST_ROUND_NANOS - System.nanoTime());
      }
      stopFeed();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    discardPrepared();
    handedOver.forEach(SignalInlet::close);
  }

  /**
   * Whether the signal flows and all has long been as it is, so that only the clock needs keeping.
   * Each station weighs every stream, which in a ward is work by the square of their number.
   */
  private boolean restsOn(List<Sighting> seen) {
    List<String> uids = seen.stream().map(Sighting::uid).toList();
    SignalInlet only = handedOver.size() == 1 ? handedOver.get(0) : null;
    boolean flows = only != null && !only.stalled() && !only.released() && !only.neverSent();
    boolean calm = flows && uids.equals(lastSeen) && (feed == null || feed.running());
    lastSeen = uids;
    calmSearches = calm ? calmSearches + 1 : 0;
    if (only == null
        || calmSearches <= StreamChoice.SEARCHES_TO_BE_A_RIVAL
        || calmSearches % SEARCHES_BETWEEN_REVIEWS == 0) {
      return false;
    }
    only.correctClock(0);
    return true;
  }

  private void passOnWarnings() {
    for (String warning = unsaid.poll(); warning != null; warning = unsaid.poll()) {
      if (said.add(warning)) {
        warnings.accept(warning);
      }
    }
  }

  private void act(List<Sighting> seen) throws InterruptedException {
    List<SignalInlet> released = handedOver.stream().filter(SignalInlet::released).toList();
    handedOver.stream()
        .filter(each -> !each.neverSent())
        .forEach(each -> choice.keep(each.stream()));
    passedOver = choice.passedOver(seen);
    released.forEach(SignalInlet::close);
    handedOver.removeAll(released);
    passOnWarnings();
    SignalInlet current = handedOver.isEmpty() ? null : handedOver.get(handedOver.size() - 1);
    if (current != null) {
      current.correctClock(0);
      followMarkers(seen, current.stream());
    }
    if (current == null) {
      // An outlet may have answered this search just before it ended.
      Set<String> ended = released.stream().map(c -> c.stream().uid()).collect(Collectors.toSet());
      look(seen.stream().filter(s -> !ended.contains(s.uid())).toList(), seen);
    } else if (current.stalled()) {
      look(successors(seen, current), seen);
    } else {
      choice.noteRivals(seen, current.stream(), unsaid::add);
      discardPrepared();
      vanished = false;
      fault = null;
    }
  }

  /** A silent outlet is not connected to anew, unless it was out of reach and is back. */
  private List<Sighting> successors(List<Sighting> seen, SignalInlet silent) {
    String uid = silent.stream().uid();
    List<Sighting> others = seen.stream().filter(s -> !s.uid().equals(uid)).toList();
    vanished |= others.size() == seen.size();
    return vanished && !silent.neverSent() ? seen : others;
  }

  private void look(List<Sighting> eligible, List<Sighting> seen) throws InterruptedException {
    try {
      Sighting chosen = choice.signal(eligible);
      if (prepared != null && (chosen == null || prepared.stream().uid().equals(chosen.uid()))) {
        followMarkers(seen, prepared.stream());
        measureClock(prepared);
        offer(prepared);
        return;
      }
      discardPrepared();
      prepared = chosen == null ? null : prepare(chosen);
      faultySearches = 0;
      fault = null;
      if (prepared != null
          && last != null
          && StreamChoice.looksLike(
              prepared.stream(), StreamChoice.known(last.stream(), Set.of()))) {
        prepared.inheritClock(last);
        followMarkers(seen, prepared.stream());
        if (!hadMarkers || markerStream().isPresent()) {
          offer(prepared);
        }
      } else if (prepared != null && settings.stream() != null && isEstablished(prepared)) {
        followMarkers(seen, prepared.stream());
        offer(prepared);
      }
    } catch (ImagoException e) {
      discardPrepared();
      if (++faultySearches >= SEARCHES_TO_TRUST_A_FAULT) {
        fault = e.getMessage();
      }
    }
  }

  private @Nullable SignalInlet prepare(Sighting stream) {
    SignalInlet inlet = SignalInlet.prepare(stream, settings, markers, unsaid::add);
    if (inlet == null && search.get().stream().anyMatch(s -> s.uid().equals(stream.uid()))) {
      throw new ImagoException(
          "'%s' is in sight but takes no connection. Allow TCP ports 16572 to 16604 in the firewall of %s."
              .formatted(stream.name(), stream.host()));
    }
    return inlet;
  }

  /** An outlet that is young by this machine's clock is not worth the wait for its own. */
  private static boolean isEstablished(SignalInlet inlet) {
    Sighting stream = inlet.stream();
    return Math.abs(stream.ageSeconds(0)) > ESTABLISHED_SECONDS
        && inlet.correctClock(CLOCK_SECONDS)
        && stream.ageSeconds(inlet.correction()) > ESTABLISHED_SECONDS;
  }

  private void measureClock(SignalInlet inlet) {
    if (!inlet.correctClock(CLOCK_SECONDS)) {
      unsaid.add(
          "The clock of %s could not be measured, so markers may be misplaced. Allow UDP ports 16572 to 16604."
              .formatted(inlet.stream().host()));
    }
  }

  private void offer(SignalInlet inlet) {
    if (offered.offer(inlet)) {
      said.clear();
      hadMarkers = markerStream().isPresent();
      last = inlet;
      handedOver.add(inlet);
      prepared = null;
      vanished = false;
    }
  }

  private void followMarkers(List<Sighting> seen, Sighting signal) throws InterruptedException {
    try {
      if (feed != null && markerChoice.isForeign(feed.stream(), seen, signal)) {
        stopFeed();
        markers.clear();
      }
      Sighting inUse = feed == null || !feed.running() ? null : feed.stream();
      Sighting chosen = markerChoice.choose(seen, signal, inUse);
      if (chosen != null) {
        stopFeed();
        Inlet inlet = new Inlet(chosen);
        if (inlet.open(OPEN_SECONDS)) {
          feed = new MarkerFeed(chosen, inlet, markers);
        } else {
          inlet.close();
        }
      }
    } catch (ImagoException e) {
      unsaid.add(String.valueOf(e.getMessage()));
    }
  }

  private void stopFeed() throws InterruptedException {
    if (feed != null) {
      feed.stop();
      feed = null;
    }
  }

  private void discardPrepared() {
    if (prepared != null) {
      prepared.close();
      prepared = null;
    }
  }
}
