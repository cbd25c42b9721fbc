package org.imagobci.server.station;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.core.gate.SignalMonitor;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.StreamDescription;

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
  synchronized ObjectNode describe(List<String> moreWarnings) {
    catchUp();
    ObjectNode node = Messages.JSON.createObjectNode();
    node.put("name", stream.name()).put("profile", stream.profile()).put("rate", stream.rateHz());
    ArrayNode channels = node.putArray("channels");
    int monitored = 0;
    for (Channel channel : stream.channels()) {
      String quality = channel.eeg() ? monitor.quality(monitored++).word() : "ok";
      channels
          .addObject()
          .put("label", channel.label())
          .put("eeg", channel.eeg())
          .put("quality", quality);
    }
    ArrayNode warnings = node.putArray("warnings");
    stream.warnings().forEach(warnings::add);
    moreWarnings.forEach(warnings::add);
    return node;
  }

  /** The points from {@code since} on, to a tenth of a microvolt. */
  synchronized ObjectNode traces(long since) {
    catchUp();
    long next = position / thinning;
    // A position ahead of ours is from an earlier connection.
    long from = Math.max(since > next ? 0 : since, Math.max(firstPoint, next - capacity));
    ObjectNode node = noTraces().put("next", next).put("rate", stream.rateHz() / thinning);
    for (int i = 0; i < eeg.length; i++) {
      node.withArrayProperty("labels").add(stream.channels().get(eeg[i]).label());
      ArrayNode trace = node.withArrayProperty("samples").addArray();
      for (long point = from; point < next; point++) {
        trace.add(Math.round(points[i][(int) (point % capacity)] * 10.0) / 10.0);
      }
    }
    return node;
  }

  static ObjectNode noTraces() {
    ObjectNode node = Messages.JSON.createObjectNode().put("next", 0).put("rate", 0);
    node.putArray("labels");
    node.putArray("samples");
    return node;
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
