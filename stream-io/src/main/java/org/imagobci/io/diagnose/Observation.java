package org.imagobci.io.diagnose;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;

/** What a source reported during a few seconds of listening. */
final class Observation implements SignalSource.Listener {
  private static final double CONNECT_SECONDS = 8;
  private static final long SHORTEST_SPAN_NANOS = 500_000_000;

  @Nullable StreamDescription stream;
  @Nullable ChannelCheck channels;

  /** Why samples were absent at the end, if they were. */
  @Nullable String absence;

  final List<String> interruptions = new ArrayList<>();
  final Set<String> codes = new TreeSet<>();
  long frames;
  long lostFrames;
  private long firstFrames;
  private long firstNanos;
  private long lastNanos;

  /** Listens for so many seconds after the first sample. */
  static Observation of(SignalSource source, double seconds) {
    Observation seen = new Observation();
    long start = System.nanoTime();
    while (seen.frames == 0
        ? secondsSince(start) < CONNECT_SECONDS
        : secondsSince(seen.firstNanos) < seconds) {
      source.poll(seen);
    }
    return seen;
  }

  /** Samples a second by this machine's clock; NaN if too few came to tell. */
  double rateHz() {
    return lastNanos - firstNanos > SHORTEST_SPAN_NANOS
        ? (frames - firstFrames) / ((lastNanos - firstNanos) / 1e9)
        : Double.NaN;
  }

  @Override
  public void connected(StreamDescription description) {
    stream = description;
    channels = new ChannelCheck(description);
    absence = null;
  }

  @Override
  public void samples(double[] values, double[] times, int count, long arrivalNanos, int backlog) {
    if (frames == 0) {
      firstNanos = arrivalNanos;
      firstFrames = count + backlog;
    } else if (absence != null) {
      interruptions.add(absence);
    }
    absence = null;
    lastNanos = arrivalNanos;
    frames += count;
    if (channels != null) {
      channels.accept(values, count);
    }
  }

  @Override
  public void marker(double time, String code) {
    codes.add(code);
  }

  @Override
  public void gap(long missingSamples) {
    lostFrames += missingSamples;
  }

  @Override
  public void absent(SignalSource.Absence kind, String reason) {
    absence = reason;
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
