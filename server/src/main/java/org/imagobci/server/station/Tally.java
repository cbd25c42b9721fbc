package org.imagobci.server.station;

import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;
import org.imagobci.server.protocol.StationPort;

/** A station's counters. The decoding thread adds to them without waiting; any thread reads. */
final class Tally {
  private static final long LONGEST_MICROS = 60_000_000;
  private static final int DIGITS = 2;

  final AtomicLong decisions = new AtomicLong();
  final AtomicLong late = new AtomicLong();
  final AtomicLong skipped = new AtomicLong();
  final AtomicLong commands = new AtomicLong();
  final AtomicLong lostSamples = new AtomicLong();
  final AtomicLong reconnects = new AtomicLong();
  final AtomicLong trialsLearnt = new AtomicLong();
  final AtomicLong rollbacks = new AtomicLong();

  private final SingleWriterRecorder recent = new SingleWriterRecorder(LONGEST_MICROS, DIGITS);
  private final Histogram latencies = new Histogram(LONGEST_MICROS, DIGITS);

  void decided(long latencyMicros, boolean wasLate) {
    decisions.incrementAndGet();
    if (wasLate) {
      late.incrementAndGet();
    }
    recent.recordValue(Math.max(0, Math.min(LONGEST_MICROS, latencyMicros)));
  }

  synchronized StationPort.Counters counters() {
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
