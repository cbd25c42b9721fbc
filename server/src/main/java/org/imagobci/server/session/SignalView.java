package org.imagobci.server.session;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.core.gate.SignalMonitor;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.protocol.Replies.ChannelState;
import org.imagobci.server.protocol.Replies.StreamState;
import org.imagobci.server.protocol.Replies.Traces;

/**
 * The signal as the console shows it: traces and each channel's quality. Whoever asks does the
 * work, catching up from the ring, so it costs nothing while nobody looks.
 */
final class SignalView {
  private static final double SHOWN_SECONDS = 10;
  private static final double SHOWN_RATE_HZ = 125;
  private static final double HIGH_PASS_HZ = 1;
  private static final int CHUNK_FRAMES = 64;

  private final StreamDescription stream;
  private final SampleRing ring;
  private final int[] eeg;

  /** So many frames are averaged into one point. */
  private final int thinning;

  private final double driftShare;
  private final SignalMonitor monitor;
  private final double[] drift;
  private final double[] sum;
  private final float[][] points;
  private final int capacity;
  private long position;
  private long firstPoint;

  SignalView(StreamDescription stream, SampleRing ring) {
    this.stream = stream;
    this.ring = ring;
    eeg = IntStream.range(0, ring.width()).filter(i -> stream.channels().get(i).eeg()).toArray();
    thinning = (int) Math.max(1, Math.round(stream.rateHz() / SHOWN_RATE_HZ));
    driftShare = 1 - Math.exp(-2 * Math.PI * HIGH_PASS_HZ * thinning / stream.rateHz());
    monitor = new SignalMonitor(eeg.length, stream.rateHz());
    drift = new double[eeg.length];
    Arrays.fill(drift, Double.NaN);
    sum = new double[eeg.length];
    capacity = (int) Math.ceil(SHOWN_SECONDS * stream.rateHz() / thinning);
    points = new float[eeg.length][capacity];
  }

  /** The {@code stream} of the station's state. */
  synchronized StreamState state(List<String> moreWarnings) {
    catchUp();
    List<ChannelState> channels = new ArrayList<>();
    int monitored = 0;
    for (Channel channel : stream.channels()) {
      String quality = channel.eeg() ? monitor.quality(monitored++).word() : "ok";
      channels.add(new ChannelState(channel.label(), channel.eeg(), quality));
    }
    List<String> warnings = new ArrayList<>(stream.warnings());
    warnings.addAll(moreWarnings);
    return new StreamState(stream.name(), stream.profile(), stream.rateHz(), channels, warnings);
  }

  /** The points from {@code since} on, to a tenth of a microvolt. */
  synchronized Traces traces(long since) {
    catchUp();
    long next = position / thinning;
    // A position ahead of ours is from an earlier connection or session.
    long from = Math.max(since > next ? 0 : since, Math.max(firstPoint, next - capacity));
    List<String> labels = new ArrayList<>();
    List<double[]> samples = new ArrayList<>();
    for (int i = 0; i < eeg.length; i++) {
      labels.add(stream.channels().get(eeg[i]).label());
      double[] trace = new double[(int) (next - from)];
      for (int k = 0; k < trace.length; k++) {
        trace[k] = Math.round(points[i][(int) ((from + k) % capacity)] * 10.0) / 10.0;
      }
      samples.add(trace);
    }
    return new Traces(next, stream.rateHz() / thinning, labels, samples);
  }

  private void catchUp() {
    long end = ring.written();
    long oldest = end - Math.min((long) capacity * thinning, ring.capacity() / 2);
    if (position < oldest) {
      firstPoint = oldest / thinning;
      position = firstPoint * thinning;
      Arrays.fill(drift, Double.NaN);
      Arrays.fill(sum, 0);
    }
    double[] frames = new double[CHUNK_FRAMES * ring.width()];
    double[] times = new double[CHUNK_FRAMES];
    double[] picked = new double[CHUNK_FRAMES * eeg.length];
    while (position < end) {
      int count = ring.read(position, CHUNK_FRAMES, frames, times);
      if (count == SampleRing.OVERWRITTEN) {
        return;
      }
      for (int frame = 0; frame < count; frame++) {
        for (int i = 0; i < eeg.length; i++) {
          picked[frame * eeg.length + i] = frames[frame * ring.width() + eeg[i]];
          sum[i] += picked[frame * eeg.length + i];
        }
        if (++position % thinning == 0) {
          addPoint((int) ((position / thinning - 1) % capacity));
        }
      }
      if (eeg.length > 0) {
        monitor.accept(picked, count);
      }
    }
  }

  /** The high-pass subtracts a running mean, which starts at the first value. */
  private void addPoint(int slot) {
    for (int i = 0; i < eeg.length; i++) {
      double value = sum[i] / thinning;
      sum[i] = 0;
      drift[i] = Double.isFinite(drift[i]) ? drift[i] + driftShare * (value - drift[i]) : value;
      points[i][slot] = Double.isFinite(value) ? (float) (value - drift[i]) : 0;
    }
  }
}
