package org.imagobci.io.live;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.ChannelPlan;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StampedRate;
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
final class SignalInlet {
  private static final double DESCRIBE_SECONDS = 2;
  private static final int LOWEST_RATE_HZ = 60;
  private static final int HIGHEST_RATE_HZ = 50_000;
  private static final double WAIT_SECONDS = 0.25;

  /** While stalled, a successor may be offered, and its first samples should not pile up. */
  private static final double STALLED_WAIT_SECONDS = 0.05;

  private final Sighting stream;
  private final Inlet inlet;
  private final StreamFacts facts;
  private final ChannelPlan plan;
  private final MarkerInbox markers;
  private final Consumer<String> warnings;
  private StallWatch watch;
  private @Nullable RateProbe probe;

  /** Null until a stream that declares no rate has shown one. */
  private @Nullable Delivery delivery;

  private @Nullable String rateFault;
  private volatile double correction;
  private volatile boolean stalled;
  private volatile boolean released;
  private volatile boolean neverSent = true;
  private boolean caughtUp;

  private SignalInlet(
      Sighting stream,
      Inlet inlet,
      StreamFacts facts,
      ChannelPlan plan,
      MarkerInbox markers,
      Consumer<String> warnings) {
    this.stream = stream;
    this.inlet = inlet;
    this.facts = facts;
    this.plan = plan;
    this.markers = markers;
    this.warnings = warnings;
    watch = new StallWatch(Math.max(facts.rateHz(), LOWEST_RATE_HZ));
    probe = new RateProbe(facts.rateHz(), facts.channelCount());
    delivery =
        facts.rateHz() == 0 ? null : new Delivery(facts, facts.rateHz(), plan, markers, warnings);
  }

  /** Checks a stream and starts measuring its clock, without subscribing. Null if it is gone. */
  static @Nullable SignalInlet prepare(
      Sighting stream, SourceSettings settings, MarkerInbox markers, Consumer<String> warnings) {
    checkKind(stream.facts());
    Inlet inlet = new Inlet(stream);
    SignalInlet prepared = null;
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
        DeliveryRehearsal.once(facts, plan);
        prepared = new SignalInlet(stream, inlet, facts, plan, markers, warnings);
      }
      return prepared;
    } finally {
      if (prepared == null) {
        inlet.close();
      }
    }
  }

  Sighting stream() {
    return stream;
  }

  /** Takes the newest clock measurement. Returns false if there has been none. */
  boolean correctClock(double waitSeconds) {
    OptionalDouble measured = inlet.clockCorrection(waitSeconds);
    correction = measured.orElse(correction);
    return measured.isPresent();
  }

  double correction() {
    return correction;
  }

  /** Makes do with an earlier measurement of the same machine's clock until there is a new one. */
  void inheritClock(SignalInlet earlier) {
    correction = earlier.correction;
  }

  /** Announces the stream. Its samples are only asked for afterwards, so none wait meanwhile. */
  void begin(Listener listener) {
    if (delivery != null) {
      listener.connected(delivery.description());
    }
    watch.start(Lsl.clock());
  }

  /** Waits for frames and delivers them. Returns false once the outlet is gone. */
  boolean read(Listener listener) {
    double left = watch.secondsLeft(Lsl.clock());
    double wait = stalled ? STALLED_WAIT_SECONDS : Math.max(0, Math.min(WAIT_SECONDS, left));
    boolean queued = inlet.waiting() > 0;
    Delivery direct = probe == null ? delivery : null;
    int added = 0;
    if (direct != null) {
      added = inlet.pull(direct.frames, direct.stamps, direct.held(), direct.room(), wait);
    } else if (probe != null) {
      added = probe.pull(inlet, wait);
    }
    long nowNanos = System.nanoTime();
    double now = Lsl.clock();
    caughtUp = false;
    if (added > 0) {
      int backlog = inlet.waiting();
      stalled = false;
      neverSent = false;
      caughtUp = backlog == 0;
      watch.arrived(added, now);
      if (direct != null) {
        direct.clock().correct(correction);
        direct.accept(added, queued, backlog, now, nowNanos, listener);
        returnToDeclaredRate(direct, listener);
      } else if (probe != null) {
        endProbe(probe, backlog, now, nowNanos, listener);
      }
    } else if (added == Inlet.LOST || watch.secondsLeft(now) <= 0) {
      stalled = true;
      if (delivery != null) {
        delivery.stalled(now, listener);
      }
    }
    return added != Inlet.LOST;
  }

  /** Whether the last read took the newest frame there was. */
  boolean caughtUp() {
    return caughtUp;
  }

  /** The present on the samples' clock, as of the last read; NaN before the first sample. */
  double present() {
    return delivery == null ? Double.NaN : delivery.present();
  }

  /** Why frames are being withheld, if they are. */
  @Nullable String fault() {
    return delivery == null ? rateFault : delivery.starvation();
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

  /** Delivers the held frames, once their stamps have shown the rate. */
  private void endProbe(RateProbe held, int backlog, double now, long nowNanos, Listener listener) {
    OptionalDouble shown = held.rateHz();
    if (shown.isEmpty()) {
      return;
    }
    double rateHz = shown.getAsDouble();
    Delivery target = delivery;
    if (rateHz != facts.rateHz() && isEegRate(rateHz)) {
      warnings.accept(StampedRate.warning(facts.name(), facts.rateHz(), rateHz));
      target = restartAt(rateHz, listener);
    } else if (target == null) {
      rateFault = rateAdvice(facts, " and sends " + Math.round(rateHz) + " samples a second");
      probe = new RateProbe(0, facts.channelCount());
      return;
    }
    probe = null;
    target.clock().correct(correction);
    while (held.left() > 0) {
      int count = held.give(target.frames, target.stamps, target.held(), target.room());
      target.accept(count, false, backlog + held.left(), now, nowNanos, listener);
    }
  }

  /** Stamps also lie evenly while every second sample is lost, and that may pass. */
  private void returnToDeclaredRate(Delivery current, Listener listener) {
    if (current.description().rateHz() != facts.rateHz()
        && Math.abs(current.recentRateHz() / facts.rateHz() - 1) < StampedRate.TOLERANCE / 4) {
      restartAt(facts.rateHz(), listener);
    }
  }

  private Delivery restartAt(double rateHz, Listener listener) {
    Delivery next = new Delivery(facts, rateHz, plan, markers, warnings);
    delivery = next;
    watch = new StallWatch(rateHz);
    begin(listener);
    return next;
  }

  private static void checkKind(StreamFacts facts) {
    if (!facts.numeric()) {
      throw new ImagoException(
          "'" + facts.name() + "' sends text, not EEG. Choose another with --stream.");
    }
    if (facts.rateHz() != 0 && !isEegRate(facts.rateHz())) {
      throw new ImagoException(rateAdvice(facts, ""));
    }
  }

  private static boolean isEegRate(double rateHz) {
    return rateHz >= LOWEST_RATE_HZ && rateHz <= HIGHEST_RATE_HZ;
  }

  private static String rateAdvice(StreamFacts facts, String found) {
    return "'%s' declares %s Hz%s; EEG needs a regular rate of %s to %s Hz. Set it in the connector."
        .formatted(facts.name(), facts.rateHz(), found, LOWEST_RATE_HZ, HIGHEST_RATE_HZ);
  }
}
