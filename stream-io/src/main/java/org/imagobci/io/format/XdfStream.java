package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import org.imagobci.io.amplifier.StreamFacts;

/** One stream of an XDF file, and how its samples are stored. */
final class XdfStream {
  private static final Map<String, SampleType> TYPES =
      Map.of(
          "float32", SampleType.FLOAT32,
          "double64", SampleType.FLOAT64,
          "int8", SampleType.INT8,
          "int16", SampleType.INT16,
          "int32", SampleType.INT32,
          "int64", SampleType.INT64);

  /** Takes one sample's values from the chunk, and returns false if they are not all there. */
  interface SampleReader {
    boolean read(double time) throws IOException;
  }

  private final StreamFacts facts;
  private final ClockOffsets offsets = new ClockOffsets();
  private long mostSamples;
  private double lastTime;

  XdfStream(StreamFacts facts) {
    this.facts = facts;
  }

  StreamFacts facts() {
    return facts;
  }

  ClockOffsets offsets() {
    return offsets;
  }

  /** An upper bound that the file's size supports; exact for a sound file. */
  long mostSamples() {
    return mostSamples;
  }

  SampleType type() {
    return TYPES.getOrDefault(facts.format(), SampleType.INT8);
  }

  boolean readable() {
    return facts.channelCount() > 0 && (!facts.numeric() || TYPES.containsKey(facts.format()));
  }

  boolean isSignal() {
    boolean regular = facts.numeric() && facts.rateHz() > 0 && !facts.markers() && !facts.output();
    return readable() && (regular || facts.eeg());
  }

  long frameBytes() {
    return (long) type().bytes() * facts.channelCount();
  }

  /** Counts the samples of the chunk at hand. */
  void count(XdfChunks chunk) throws IOException {
    long stated = chunk.length();
    if (readable() && stated > 0) {
      mostSamples += Math.min(stated, chunk.remaining() / (1 + frameBytes()));
    }
  }

  /** Each sample begins with its stamp, or with a zero if it follows at the stream's rate. */
  void read(XdfChunks chunk, SampleReader reader) throws IOException {
    long left = chunk.length();
    while (left > 0 && chunk.has(1)) {
      int stampBytes = chunk.take(1).get();
      if ((stampBytes != 0 && stampBytes != Double.BYTES) || !chunk.has(stampBytes)) {
        break;
      }
      ByteBuffer stamp = chunk.take(stampBytes);
      double time = stampBytes == 0 ? Double.NaN : stamp.getDouble();
      double step = facts.rateHz() > 1e-5 ? 1 / facts.rateHz() : 0;
      lastTime = Math.abs(time) < 1e15 ? time : lastTime + step;
      if (!reader.read(lastTime)) {
        break;
      }
      left--;
    }
    if (left != 0) {
      chunk.reject();
    }
  }

  String summary() {
    return FileErrors.quote(facts.name())
        + " (type "
        + FileErrors.quote(facts.type())
        + ", "
        + Numbers.rounded(facts.rateHz())
        + " Hz"
        + (mostSamples == 0 ? ", empty)" : ")");
  }
}
