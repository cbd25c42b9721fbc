package org.imagobci.io.live;

import java.util.OptionalDouble;
import java.util.Queue;
import java.util.function.Consumer;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.ChannelPlan;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Inlet;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.Sighting;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.SignalSource.Listener;
import org.jspecify.annotations.Nullable;

/**
 * One EEG outlet, checked and ready to read. The {@link Finder} opens it; the polling thread reads
 * it until it calls {@link #release}; then the finder closes it.
 */
final class Connection {
  private static final double DESCRIBE_SECONDS = 2;
  private static final int LOWEST_RATE_HZ = 60;
  private static final int HIGHEST_RATE_HZ = 50_000;
  private static final double WAIT_SECONDS = 0.25;

  /** While stalled, a successor may be offered, and its first samples should not pile up. */
  private static final double STALLED_WAIT_SECONDS = 0.05;

  private final Sighting stream;
  private final Inlet inlet;
  private final Delivery delivery;
  private final StallWatch watch;
  private volatile boolean stalled;
  private volatile boolean released;
  private volatile boolean neverSent = true;
  private boolean caughtUp;

  private Connection(Sighting stream, Inlet inlet, Delivery delivery) {
    this.stream = stream;
    this.inlet = inlet;
    this.delivery = delivery;
    watch = new StallWatch(stream.facts().rateHz());
  }

  /** Checks a stream and starts measuring its clock, without subscribing. Null if it is gone. */
  static @Nullable Connection prepare(
      Sighting stream, SourceSettings settings, Queue<Marker> markers, Consumer<String> warnings) {
    checkKind(stream.facts());
    Inlet inlet = new Inlet(stream);
    Connection connection = null;
    try {
      inlet.clockCorrection(0);
      StreamFacts facts = inlet.describe(DESCRIBE_SECONDS).orElse(null);
      if (facts != null) {
        ChannelPlan plan =
            Profiles.describe(facts, settings.profile(), settings.montage(), settings.scale());
        if (plan.channels().stream().noneMatch(Channel::eeg)) {
          throw new ImagoException(
              "'" + facts.name() + "' has no EEG channel. If it has, name them with a montage.");
        }
        connection = new Connection(stream, inlet, new Delivery(facts, plan, markers, warnings));
      }
      return connection;
    } finally {
      if (connection == null) {
        inlet.close();
      }
    }
  }

  Sighting stream() {
    return stream;
  }

  /** Takes the newest clock measurement. Returns false if there has been none. */
  boolean correctClock(double waitSeconds) {
    OptionalDouble correction = inlet.clockCorrection(waitSeconds);
    correction.ifPresent(delivery.clock()::correct);
    return correction.isPresent();
  }

  boolean restarts(Connection earlier) {
    return StreamChoice.identity(stream).equals(StreamChoice.identity(earlier.stream));
  }

  /** Makes do with an earlier measurement of the same machine's clock until there is a new one. */
  void inheritClock(Connection earlier) {
    delivery.clock().correct(earlier.delivery.clock().correction());
  }

  /** Announces the stream. Its samples are only asked for afterwards, so none wait meanwhile. */
  void begin(Listener listener) {
    listener.connected(delivery.description());
    watch.start(Lsl.clock());
  }

  /** Waits for frames and delivers them. Returns false once the outlet is gone. */
  boolean read(Listener listener) {
    double left = watch.secondsLeft(Lsl.clock());
    double wait = stalled ? STALLED_WAIT_SECONDS : Math.max(0, Math.min(WAIT_SECONDS, left));
    boolean queued = inlet.waiting() > 0;
    int added =
        inlet.pull(delivery.frames, delivery.stamps, delivery.held(), delivery.room(), wait);
    long nowNanos = System.nanoTime();
    double now = Lsl.clock();
    caughtUp = false;
    if (added > 0) {
      int backlog = inlet.waiting();
      stalled = false;
      neverSent = false;
      caughtUp = backlog == 0;
      watch.arrived(added, now);
      delivery.accept(added, queued, backlog, now, nowNanos, listener);
    } else if (added == Inlet.LOST || watch.secondsLeft(now) <= 0) {
      stalled = true;
      delivery.stalled(now, listener);
    }
    return added != Inlet.LOST;
  }

  /** Whether the last read took the newest frame there was. */
  boolean caughtUp() {
    return caughtUp;
  }

  Delivery delivery() {
    return delivery;
  }

  boolean stalled() {
    return stalled;
  }

  boolean neverSent() {
    return neverSent;
  }

  void release() {
    released = true;
  }

  boolean released() {
    return released;
  }

  void close() {
    inlet.close();
  }

  private static void checkKind(StreamFacts facts) {
    if (!facts.numeric()) {
      throw new ImagoException(
          "'" + facts.name() + "' sends text, not EEG. Choose another with --stream.");
    }
    if (!(facts.rateHz() >= LOWEST_RATE_HZ && facts.rateHz() <= HIGHEST_RATE_HZ)) {
      throw new ImagoException(
          "'%s' declares %s Hz; EEG needs a regular rate of %s to %s Hz. Set it in the connector."
              .formatted(facts.name(), facts.rateHz(), LOWEST_RATE_HZ, HIGHEST_RATE_HZ));
    }
  }
}
