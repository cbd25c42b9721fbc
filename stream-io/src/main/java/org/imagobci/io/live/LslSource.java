package org.imagobci.io.live;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.SharedSearch;
import org.imagobci.io.lsl.Sighting;
import org.imagobci.io.source.KnownAmplifier;
import org.imagobci.io.source.SignalSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * EEG and markers from LSL, found again whenever they are lost, and only ever from the amplifier
 * first read. The polling thread only ever waits for samples; a {@link Finder} does the rest, from
 * the first poll or {@link #lookAhead} on.
 *
 * <p>A stream that merely paused carries on after {@code absent} without a new {@code connected}.
 */
public final class LslSource implements SignalSource {
  private static final double SEARCH_SECONDS = 0.7;

  private static final SharedSearch SEARCH =
      new SharedSearch(() -> Sighting.search(SEARCH_SECONDS));
  private static final EarlySearch EARLY =
      new EarlySearch(Sighting::searchBriefly, System::nanoTime);
  private static final long WAIT_MILLIS = 250;
  private static final long CLOSE_MILLIS = 5000;
  private static final double ORDINARY_DELAY_SECONDS = 1;

  private final Finder finder;
  private final Thread finding;
  private final ReentrantLock polling = new ReentrantLock();
  private volatile boolean closed;
  private volatile double leadSeconds;
  private @Nullable SignalInlet connection;
  private Absence cause = Absence.WAITING;
  private String causeReason;
  private @Nullable String reported;

  /** Logs what it finds odd after connecting. */
  public LslSource(SourceSettings settings) {
    this(settings, LoggerFactory.getLogger(LslSource.class)::warn);
  }

  /** Tells {@code warnings}, on a thread that may block, what it finds odd after connecting. */
  public LslSource(SourceSettings settings, Consumer<String> warnings) {
    this(settings, warnings, SEARCH, EARLY::seen);
  }

  LslSource(
      SourceSettings settings,
      Consumer<String> warnings,
      Supplier<List<Sighting>> search,
      Supplier<List<Sighting>> seenEarly) {
    Lsl.require();
    finder = new Finder(settings, search, warnings);
    finding = new Thread(() -> finder.run(seenEarly), "imago-finder");
    finding.setDaemon(true);
    KnownAmplifier kept = settings.amplifier();
    String wanted = kept == null ? settings.stream() : kept.name();
    causeReason =
        (wanted == null ? "No EEG stream" : "No stream '" + wanted + "'")
            + " is in sight. Start the amplifier's LSL connector; imago streams lists what is"
            + " there.";
  }

  /** Begins the first search now, for the sources that a program is about to open. */
  public static void searchEarly() {
    Lsl.require();
    EARLY.begin();
  }

  @Override
  public void lookAhead() {
    if (finding.getState() == Thread.State.NEW) {
      finding.start();
    }
  }

  @Override
  public void poll(Listener listener) {
    polling.lock();
    try {
      if (closed) {
        return;
      }
      if (connection == null) {
        await(listener);
      } else {
        read(connection, listener);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      polling.unlock();
    }
  }

  /** The local LSL clock, moved to keep up with a stream that is not sent in real time. */
  @Override
  public double now() {
    return Lsl.clock() + leadSeconds;
  }

  @Override
  public @Nullable KnownAmplifier amplifier() {
    return finder.amplifier();
  }

  @Override
  public void zeroIsCode(boolean cues) {
    finder.markers.zeroIsCode(cues);
  }

  /** The name of the marker stream that is being read. Any thread may ask. */
  public Optional<String> markerStream() {
    return finder.markerStream();
  }

  /** Any thread may close; it waits for a poll in progress and for the inlets to be freed. */
  @Override
  public void close() {
    closed = true;
    polling.lock();
    try {
      finder.stop();
    } finally {
      polling.unlock();
    }
    // An interrupt usually is the request to stop, and liblsl must be idle before the process ends.
    boolean interrupted = Thread.interrupted();
    try {
      finding.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void await(Listener listener) throws InterruptedException {
    lookAhead();
    reportAbsence(listener);
    SignalInlet next = finder.offered.poll(WAIT_MILLIS, TimeUnit.MILLISECONDS);
    if (next != null) {
      begin(next, listener);
    } else if (cause == Absence.LOST) {
      for (Marker marker = finder.markers.take(); marker != null; marker = finder.markers.take()) {
        listener.marker(marker.arrival() + leadSeconds, marker.text());
      }
    }
  }

  private void begin(SignalInlet next, Listener listener) {
    connection = next;
    reported = null;
    leadSeconds = 0;
    next.begin(listener);
  }

  private void read(SignalInlet current, Listener listener) {
    boolean wasStalled = current.stalled();
    boolean alive = current.read(listener);
    SignalInlet next = finder.offered.isEmpty() ? null : finder.offered.poll();
    if (!current.stalled()) {
      if (next != null) {
        next.release();
      }
      flowing(current, listener);
      return;
    }
    if (!wasStalled || !alive) {
      noteStall(current, alive);
    }
    reportAbsence(listener);
    if (!alive || next != null) {
      current.release();
      connection = null;
    }
    if (next != null) {
      begin(next, listener);
    }
  }

  private void flowing(SignalInlet current, Listener listener) {
    double lead = current.present() - Lsl.clock();
    if (!Double.isNaN(lead)) {
      if (current.caughtUp()) {
        leadSeconds = lead > 0 || lead < -ORDINARY_DELAY_SECONDS ? lead : 0;
      } else if (lead > leadSeconds) {
        leadSeconds = lead;
      }
    }
    String fault = current.fault();
    if (fault == null) {
      reported = null;
    } else {
      report(Absence.UNFIT, fault, listener);
    }
  }

  private void noteStall(SignalInlet current, boolean alive) {
    String name = "'" + current.stream().name() + "'";
    if (alive && current.neverSent()) {
      causeReason = name + " is in sight but sends no samples. Start the acquisition.";
    } else {
      cause = Absence.LOST;
      causeReason = name + (alive ? " has stopped sending." : " has ended.") + " Waiting for it.";
    }
  }

  private void reportAbsence(Listener listener) {
    String fault = finder.fault();
    report(
        fault == null ? cause : Absence.UNFIT,
        fault == null ? (causeReason + " " + finder.passedOver()).strip() : fault,
        listener);
  }

  private void report(Absence absence, String reason, Listener listener) {
    if (!reason.equals(reported)) {
      reported = reason;
      listener.absent(absence, reason);
    }
  }
}
