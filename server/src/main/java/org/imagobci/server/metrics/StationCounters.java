package org.imagobci.server.metrics;

import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.server.protocol.StationPort;

/** A station's counters. The decoding thread adds to them without waiting; any thread reads. */
public final class StationCounters {
  private static final long LONGEST_MICROS = 60_000_000;
  private static final int DIGITS = 2;

  private final AtomicLong decisions = new AtomicLong();
  private final AtomicLong late = new AtomicLong();
  private final AtomicLong skipped = new AtomicLong();
  private final AtomicLong commands = new AtomicLong();
  private final AtomicLong lostSamples = new AtomicLong();
  private final AtomicLong reconnects = new AtomicLong();
  private final AtomicLong trialsLearnt = new AtomicLong();
  private final AtomicLong rollbacks = new AtomicLong();
  private final SingleWriterRecorder recent = new SingleWriterRecorder(LONGEST_MICROS, DIGITS);
  private final Histogram latencies = new Histogram(LONGEST_MICROS, DIGITS);

  public long decisions() {
    return decisions.get();
  }

  public void decided(long latencyMicros, boolean wasLate) {
    decisions.incrementAndGet();
    if (wasLate) {
      late.incrementAndGet();
    }
    recent.recordValue(Math.max(0, Math.min(LONGEST_MICROS, latencyMicros)));
  }

  public void skipped() {
    skipped.incrementAndGet();
  }

  public void commanded() {
    commands.incrementAndGet();
  }

  public void lost(long samples) {
    lostSamples.addAndGet(samples);
  }

  public void reconnected() {
    reconnects.incrementAndGet();
  }

  public void taught(Lesson lesson) {
    if (lesson != Lesson.SKIPPED) {
      (lesson == Lesson.LEARNT ? trialsLearnt : rollbacks).incrementAndGet();
    }
  }

  public synchronized StationPort.Counters read() {
    latencies.add(recent.getIntervalHistogram());
    return new StationPort.Counters(
        decisions.get(),
        late.get(),
        skipped.get(),
        commands.get(),
        lostSamples.get(),
        reconnects.get(),
        trialsLearnt.get(),
        rollbacks.get(),
        latencies.copy());
  }
}
