package org.imagobci.server.station;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.source.StreamDescription;

/**
 * One stream, from its first sample on. The decoding thread writes to it; any thread may look at
 * it.
 */
final class Connection {
  /** How long a disk may stall before the recording loses samples. */
  private static final double RING_SECONDS = 30;

  private static final int MAX_RING_VALUES = 1 << 22;
  private static final int MAX_LATE_WARNINGS = 16;

  private final StreamDescription stream;

  private final SampleRing ring;
  private final SignalView view;
  private volatile List<String> modelWarnings = List.of();
  private final CopyOnWriteArrayList<String> lateWarnings = new CopyOnWriteArrayList<>();
  private double newestTime;

  Connection(StreamDescription stream, double now) {
    this.stream = stream;

    int width = stream.channels().size();
    double frames = Math.min(RING_SECONDS * stream.rateHz(), MAX_RING_VALUES / width);
    ring = new SampleRing(width, (int) Math.ceil(frames));
    view = new SignalView(stream, ring);
    newestTime = now;
  }

  StreamDescription stream() {
    return stream;
  }

  SampleRing ring() {
    return ring;
  }

  void write(double[] frames, double[] times, int count) {
    ring.write(frames, times, count);
    newestTime = times[count - 1] + 1 / stream.rateHz();
  }

  /** Where the signal so far ends. */
  double newestTime() {
    return newestTime;
  }

  /** Adds what the source found odd after it had connected. */
  void warnLate(String warning) {
    if (lateWarnings.size() < MAX_LATE_WARNINGS) {
      lateWarnings.addIfAbsent(warning);
    }
  }

  void warn(List<String> aboutModel) {
    modelWarnings = aboutModel;
  }

  ObjectNode describe() {
    return view.describe(Stream.concat(lateWarnings.stream(), modelWarnings.stream()).toList());
  }

  ObjectNode traces(long since) {
    return view.traces(since);
  }
}
