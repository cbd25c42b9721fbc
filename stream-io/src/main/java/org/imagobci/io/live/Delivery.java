package org.imagobci.io.live;

import java.util.Locale;
import java.util.function.Consumer;
import org.imagobci.io.amplifier.ChannelPlan;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.lsl.Inlet;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.SignalSource.Listener;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;

/**
 * Takes one connection's frames to the listener: scaled, timed, split at gaps, and with their
 * markers. Runs on the polling thread and, between markers, allocates nothing.
 */
final class Delivery {
  private static final double SECONDS_TO_JUDGE_RATE = 10;
  private static final double RATE_TOLERANCE = 0.05;

  /** The inlet writes here, from frame {@link #held} on. */
  final double[] frames;

  final double[] stamps;

  private final double[] times;
  private final StreamDescription description;
  private final int width;
  private final int unitBlock;
  private final StreamClock clock;
  private final double sampleSeconds;
  private final GapDetector gaps;
  private final Conditioner conditioner;
  private final MarkerPlacer placer;
  private final SignalAge ages;
  private final Consumer<String> warnings;
  private int held;
  private double ageSeconds;
  private boolean afterStall;
  private boolean rateJudged;
  private @Nullable String starvation;
  private double previousArrival;
  private double waitingSince;
  private int knownWaiting;

  Delivery(
      StreamFacts facts,
      double rateHz,
      ChannelPlan plan,
      MarkerInbox markers,
      Consumer<String> warnings) {
    this.warnings = warnings;
    width = facts.channelCount();
    unitBlock = Units.blockFrames(rateHz);
    stamps = new double[Math.max(Inlet.MOST_FRAMES, unitBlock)];
    times = new double[stamps.length];
    frames = new double[stamps.length * width];
    sampleSeconds = 1 / rateHz;
    clock = new StreamClock(rateHz);
    ages = new SignalAge(rateHz, facts.played());
    gaps = new GapDetector(rateHz);
    conditioner = new Conditioner(plan, rateHz, warnings);
    placer = new MarkerPlacer(clock, plan.profile(), markers);
    description =
        new StreamDescription(
            facts.name(),
            facts.sourceId(),
            plan.profile().id(),
            rateHz,
            conditioner.channels(),
            plan.warnings());
  }

  StreamDescription description() {
    return description;
  }

  StreamClock clock() {
    return clock;
  }

  /** Frames kept back until there are enough to tell their unit; the first window is longer. */
  int held() {
    return held;
  }

  /** The most frames that may be added. */
  int room() {
    return (conditioner.unitKnown() ? stamps.length : unitBlock) - held;
  }

  /** The present on the samples' clock, as of the newest; NaN before the first. */
  double present() {
    return clock.started() ? clock.time() + lateSeconds() : Double.NaN;
  }

  /** Samples for each second of stamps, lately. */
  double recentRateHz() {
    return gaps.recentRateHz();
  }

  /** Why frames are being withheld, if they are. */
  @Nullable String starvation() {
    return starvation;
  }

  /** Notes a stall, and reports the markers whose time has passed meanwhile. */
  void stalled(double now, Listener listener) {
    afterStall = clock.started();
    if (afterStall) {
      placer.report(now + clock.skew(), listener);
    }
  }

  /**
   * Delivers what a pull added.
   *
   * @param queued whether the frames were waiting before the pull began
   * @param now the local clock when the pull returned, which was {@code nowNanos}
   */
  void accept(
      int added, boolean queued, int backlog, double now, long nowNanos, Listener listener) {
    held += added;
    if (!conditioner.unitKnown() && held < unitBlock) {
      return;
    }
    int count = held;
    held = 0;
    conditioner.scale(frames, count);
    int from = 0;
    for (int i = 0; i < count; i++) {
      double stampBefore = clock.stamp();
      double time = clock.next(stamps[i], now);
      long missing = gaps.next(clock.step(), afterStall, clock.hurried());
      afterStall = false;
      if (missing > 0 && starvation == null) {
        judgeAge(stampBefore, now, i - from, listener);
        emit(from, i, nowNanos, backlog + count - i, listener);
        listener.gap(missing);
        from = i;
      }
      times[i - from] = time;
    }
    double waited = queued ? secondsWaited(added, now) : 0;
    judgeAge(clock.stamp(), now, count - from, listener);
    if (backlog == 0) {
      clock.caughtUp(lateSeconds());
    }
    waitingSince = added + backlog <= knownWaiting ? waitingSince : now;
    knownWaiting = backlog;
    previousArrival = now;
    judgeRate(listener);
    // A marker within the newest sample's period belongs to a window that ends with it.
    placer.report(clock.streamTime() + sampleSeconds, listener);
    emit(from, count, nowNanos - (long) (waited * 1e9), backlog, listener);
  }

  private void judgeAge(double stamp, double now, int count, Listener listener) {
    if (count > 0) {
      ageSeconds = ages.next(stamp, now, count);
      listener.age(ageSeconds);
    }
  }

  private double lateSeconds() {
    return ageSeconds > SignalSource.STALE_SECONDS ? ageSeconds : 0;
  }

  /** The newest frame came between the last pull and this; its stamp tells when. */
  private double secondsWaited(int added, double now) {
    if (added <= knownWaiting) {
      return now - waitingSince;
    }
    double byStamp = now + clock.skew() - clock.streamTime();
    return previousArrival == 0 ? 0 : Math.max(0, Math.min(byStamp, now - previousArrival));
  }

  private void emit(int from, int to, long arrivalNanos, int backlog, Listener listener) {
    if (to == from || starvation != null) {
      return;
    }
    if (from > 0) {
      System.arraycopy(frames, from * width, frames, 0, (to - from) * width);
    }
    conditioner.reportTriggers(frames, times, to - from, placer, listener);
    listener.samples(frames, times, to - from, arrivalNanos, backlog);
  }

  private void judgeRate(Listener listener) {
    if (gaps.starved() && starvation == null) {
      starvation = rateMessage(gaps.recentRateHz());
    } else if (!gaps.starved() && starvation != null) {
      starvation = null;
      listener.connected(description);
    }
    if (!rateJudged && gaps.elapsedSeconds() > SECONDS_TO_JUDGE_RATE) {
      rateJudged = true;
      if (Math.abs(gaps.rateHz() / description.rateHz() - 1) > RATE_TOLERANCE) {
        warnings.accept(rateMessage(gaps.rateHz()));
      }
    }
  }

  private String rateMessage(double effectiveHz) {
    return String.format(
        Locale.ROOT,
        "'%s' declares %.0f Hz but sends %.0f samples a second. %s",
        description.name(),
        description.rateHz(),
        effectiveHz,
        effectiveHz < description.rateHz()
            ? "Samples are being lost: check the radio link, or the rate set in its connector."
            : "Unless it is a fast replay, correct the rate in its connector.");
  }
}
