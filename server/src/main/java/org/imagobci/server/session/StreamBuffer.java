package org.imagobci.server.session;

import java.util.List;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.protocol.Replies.StreamState;
import org.imagobci.server.protocol.Replies.Traces;
import org.jspecify.annotations.Nullable;

/**
 * The last half minute of one stream within one session, so never of two people. The decoding
 * thread writes to its ring; the decoder, the recorder, the score and the console read from it.
 */
public final class StreamBuffer {
  /** The longest trial, and the rest before it. A disk may stall this long and lose nothing. */
  private static final double RING_SECONDS = 35;

  private static final int MAX_RING_VALUES = 1 << 22;

  private final StreamDescription stream;
  private final SampleRing ring;
  private final Freshness freshness;
  private final long firstSample;
  private @Nullable SignalView view;
  private long unbrokenFrom;
  private double newestTime;

  /**
   * @param firstSample how many samples the stream had sent before
   */
  StreamBuffer(StreamDescription stream, Freshness freshness, long firstSample, double now) {
    this.stream = stream;
    this.freshness = freshness;
    this.firstSample = firstSample;
    int width = stream.channels().size();
    double frames = Math.min(RING_SECONDS * stream.rateHz(), MAX_RING_VALUES / width);
    ring = new SampleRing(width, (int) Math.ceil(frames));
    newestTime = now;
  }

  public StreamDescription stream() {
    return stream;
  }

  /** Any thread may ask. */
  public StreamState state(List<String> moreWarnings) {
    return view().state(moreWarnings);
  }

  /** Any thread may ask. */
  public Traces traces(long since) {
    return view().traces(since);
  }

  SampleRing ring() {
    return ring;
  }

  Freshness freshness() {
    return freshness;
  }

  /** The stream's own count of the sample at a position of the ring. */
  long sampleAt(long position) {
    return firstSample + position;
  }

  void write(double[] frames, double[] times, int count) {
    ring.write(frames, times, count);
    newestTime = times[count - 1] + 1 / stream.rateHz();
  }

  /** Notes that the next frame does not follow on the last. */
  void interrupt() {
    unbrokenFrom = ring.written();
  }

  /** The position so many seconds back, as far as the signal is at hand without a break. */
  long positionAgo(double seconds) {
    long frames = Math.min(Math.round(seconds * stream.rateHz()), ring.capacity() / 2);
    return Math.max(unbrokenFrom, ring.written() - frames);
  }

  /** Where the signal so far ends. */
  double newestTime() {
    return newestTime;
  }

  private synchronized SignalView view() {
    if (view == null) {
      view = new SignalView(stream, ring);
    }
    return view;
  }
}
