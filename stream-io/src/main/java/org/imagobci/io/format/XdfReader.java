package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.ChannelPlan;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StampedRate;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.recording.Channel;

/**
 * The Extensible Data Format of LSL's recorders. One pass finds the streams and their sizes; a
 * second reads the EEG stream and the markers.
 */
final class XdfReader {
  private final XdfChunks chunks;
  private final ReadOptions options;
  private final Map<Integer, XdfStream> streams = new LinkedHashMap<>();
  private final Findings findings = new Findings();
  private boolean ours;
  private boolean closed;

  private XdfReader(BinaryFile file, ReadOptions options) throws IOException {
    this.options = options;
    findings.zeroIsCode(options.zeroIsCode());
    chunks = new XdfChunks(file);
  }

  static boolean matches(String head) {
    return head.startsWith("XDF:");
  }

  static Inspection read(Path path, ReadOptions options) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      return new XdfReader(file, options).read();
    }
  }

  private Inspection read() throws IOException {
    survey();
    List<XdfStream> all = List.copyOf(streams.values());
    XdfStream signal = XdfChoice.signal(all, findings);
    ChannelPlan plan = plan(signal.facts());
    plan.warnings().forEach(findings::warn);
    Map<XdfStream, XdfMarkers> markers = new LinkedHashMap<>();
    for (XdfStream stream : XdfChoice.markers(all, signal, options.markers(), findings)) {
      markers.put(stream, new XdfMarkers(stream, options.zeroIsCode()));
    }

    RowFiller rows = new RowFiller(plan.channels().size(), signal.mostSamples());
    double[] stamps = new double[rows.capacity()];
    chunks.rewind();
    while (chunks.next()) {
      if (chunks.tag() == XdfChunks.SAMPLES && chunks.has(4)) {
        XdfStream stream = streams.get(chunks.take(4).getInt());
        XdfMarkers events = markers.get(stream);
        if (stream == signal) {
          signal.read(chunks, time -> readFrame(signal, plan.scale(), time, rows, stamps));
        } else if (events != null) {
          events.read(chunks, rows.frames());
        }
      }
    }
    float[][] samples = rows.finish();
    if (chunks.wasCut() || !closed) {
      findings.cutShort("the recorder did not close it. All that it holds was read");
    }
    if (chunks.wasDamaged()) {
      findings.warn("the file is damaged; the parts that make no sense were skipped");
    }
    double[] times = stamps.length == rows.frames() ? stamps : Arrays.copyOf(stamps, rows.frames());
    signal.offsets().apply(times);
    double rateHz = Limits.rate(rateHz(signal.facts(), times));
    SampleClock clock = new SampleClock(times, rateHz);
    clock.report(findings);
    SampleTimes sampleTimes = clock.sampleTimes();
    markers.values().forEach(events -> events.report(times, sampleTimes, plan.profile(), findings));
    return findings.finish("XDF", rateHz, plan.channels(), samples, plan.triggers());
  }

  private void survey() throws IOException {
    while (chunks.next()) {
      if (chunks.tag() == XdfChunks.FILE_HEADER) {
        ours = chunks.text(chunks.remaining()).contains("<writer>Imago</writer>");
      } else if (chunks.has(4)) {
        int id = chunks.take(4).getInt();
        XdfStream stream = streams.get(id);
        if (stream == null) {
          if (chunks.tag() == XdfChunks.STREAM_HEADER) {
            addStream(id, chunks.text(chunks.remaining()));
          }
        } else if (chunks.tag() == XdfChunks.SAMPLES) {
          stream.count(chunks);
        } else if (chunks.tag() == XdfChunks.CLOCK_OFFSET && chunks.has(16)) {
          ByteBuffer offset = chunks.take(16);
          stream.offsets().add(offset.getDouble(), offset.getDouble());
        } else if (chunks.tag() == XdfChunks.STREAM_FOOTER) {
          closed = true;
        }
      }
    }
  }

  private void addStream(int id, String header) {
    Limits.atMost(streams.size() + 1, Limits.STREAMS, "streams");
    try {
      streams.put(id, new XdfStream(StreamFacts.parse(header)));
    } catch (ImagoException e) {
      findings.warn("a stream was left out. " + e.getMessage());
    }
  }

  /** The user's word outranks even stamps, and those outrank the header. */
  private double rateHz(StreamFacts facts, double[] times) {
    if (options.rateHz() != null) {
      return options.rateHz();
    }
    OptionalDouble shown =
        facts.rateHz() == 0
            ? StampedRate.measure(times, times.length)
            : StampedRate.against(facts.rateHz(), times, times.length);
    if (shown.isPresent() && !ours) {
      findings.warn(StampedRate.warning(facts.name(), facts.rateHz(), shown.getAsDouble()));
      return shown.getAsDouble();
    }
    if (facts.rateHz() == 0) {
      throw new ImagoException(
          "its EEG declares 0 Hz, and its time stamps show no rate; give it with --file-rate");
    }
    return facts.rateHz();
  }

  /** Imago records a stream after its profile was applied, and its triggers as markers. */
  private ChannelPlan plan(StreamFacts facts) {
    boolean corrected = !options.montage().isEmpty() || options.scale() != null;
    if (!ours || corrected || facts.channels().size() != Limits.channels(facts.channelCount())) {
      return Profiles.describe(facts, null, options.montage(), options.scale());
    }
    List<Channel> channels =
        facts.channels().stream()
            .map(
                fields ->
                    new Channel(
                        fields.getOrDefault("label", ""),
                        fields.getOrDefault("unit", "").replace("microvolts", Channel.MICROVOLTS),
                        "EEG".equals(fields.get("type"))))
            .toList();
    double[] ones = new double[channels.size()];
    Arrays.fill(ones, 1);
    return new ChannelPlan(Profile.GENERIC, channels, ones, List.of(), List.of());
  }

  private boolean readFrame(
      XdfStream signal, double[] scale, double time, RowFiller rows, double[] stamps)
      throws IOException {
    if (!chunks.has(signal.frameBytes()) || rows.frames() == stamps.length) {
      return false;
    }
    ByteBuffer frame = chunks.take((int) signal.frameBytes());
    SampleType type = signal.type();
    for (int channel = 0; channel < scale.length; channel++) {
      rows.set(channel, (float) (type.get(frame, channel * type.bytes()) * scale[channel]));
    }
    stamps[rows.frames()] = time;
    rows.endFrame();
    return true;
  }
}
