package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Event;
import org.jspecify.annotations.Nullable;

/**
 * OpenViBE's .ov: a list of the streams' types, then their chunks in the order of time. One pass
 * finds the signal and its size; a second reads it and the stimulations.
 */
final class OpenVibeReader {
  private static final long FILE_HEADER = 0xF59505AB3684C8D8L;
  private static final long COMPRESSION = 0x40358769166380D1L;
  private static final long STREAM_TYPE = 0x732EC1D1FE904087L;
  private static final long SIGNAL_TYPE = 0x5BA36127195FEAE1L;
  private static final long CHUNK = 0x2E60AD1887A29BDFL;
  private static final long CHUNK_STREAM = 0x30A56D8AB9C12238L;
  private static final long CHUNK_START = 0x093E6A0AC5A9467BL;
  private static final long CHUNK_CONTENT = 0x8D4B0BE87051265CL;
  private static final long HEADER = 0x002B395F108ADFAEL;
  private static final long[] RATE = {0x007855DE3748D375L, 0x00141C430C37006BL};
  private static final long MATRIX = 0x0072F5607ED2CBEDL;
  private static final long AXIS = 0x0000E3C03A7D5141L;
  private static final long AXIS_SIZE = 0x001302F736D8438AL;
  private static final long AXIS_LABEL = 0x00153E40190227E0L;
  private static final long BUFFER = 0x00CF210102375310L;
  private static final long[] VALUES = {BUFFER, 0x0012066308FBC165L, 0x00B18C10427D098CL};
  private static final long STIMULATIONS = 0x006DEABE7FC05A20L;
  private static final long STIMULATION = 0x0016EAC629FBCAA1L;
  private static final long CODE = 0x006FA5DB4BAC31E9L;
  private static final long DATE = 0x00B866D814DA5374L;
  private static final long DURATION = 0x14EE055F87FBCC9CL;

  private interface ChunkVisitor {
    void visit(long stream, EbmlElement chunk, EbmlElement content) throws IOException;
  }

  /** A stream of the signal type, as the first pass finds it. */
  private static final class SignalStream {
    private @Nullable EbmlElement header;
    private long bytes;
    private long blocks;
  }

  private final BinaryFile file;
  private final Findings findings = new Findings();
  private final Map<Long, SignalStream> signals = new TreeMap<>();
  private final Map<Event, Long> stimulations = new LinkedHashMap<>();
  private int blocksRead;

  private OpenVibeReader(BinaryFile file) {
    this.file = file;
  }

  static boolean matches(String head) {
    return head.startsWith("\u001AE\u00DF\u00A3") && head.contains("OpenViBE_Stream_File");
  }

  static Contents read(Path path) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      return new OpenVibeReader(file).read();
    }
  }

  private Contents read() throws IOException {
    long chosen = survey();
    SignalStream signal = Objects.requireNonNull(signals.get(chosen));
    List<EbmlElement> axes =
        signal.header == null ? List.of() : signal.header.child(MATRIX).children(AXIS);
    if (signal.header == null || axes.size() != 2) {
      throw new ImagoException("it is damaged: its signal has no description");
    }
    double rateHz = Limits.rate(signal.header.child(RATE).unsigned());
    int count = Limits.channels(axes.get(0).child(AXIS_SIZE).unsigned());
    int length =
        Limits.atMost(axes.get(1).child(AXIS_SIZE).unsigned(), Limits.SAMPLES, "samples a chunk");
    List<String> labels = new ArrayList<>();
    for (EbmlElement label : axes.get(0).children(AXIS_LABEL).stream().limit(count).toList()) {
      labels.add(label.text());
    }
    List<StoredChannel> channels = StoredChannel.all(count, labels, "", 1);
    RecordLayout block =
        RecordLayout.uniform(channels, SampleType.FLOAT64, length, ByteOrder.LITTLE_ENDIAN);
    if ((double) signal.blocks * block.recordBytes() != signal.bytes) {
      throw new ImagoException("it is damaged: its chunks are not of the size that it declares");
    }
    float[][] rows = Limits.rows(count, signal.blocks * length);
    double[] starts = new double[(int) signal.blocks];
    visitChunks(
        (stream, chunk, content) -> {
          EbmlElement values = content.child(VALUES);
          if (stream == chosen && values.length() > 0) {
            block.readInto(rows, blocksRead * length, file, values.start(), 1);
            starts[blocksRead++] = seconds(chunk.child(CHUNK_START));
          }
          addStimulations(stream, content);
        });
    placeEvents(starts, length, rateHz);
    return new Contents("OpenViBE", rateHz, channels, rows, findings);
  }

  /** Returns the signal stream with the most values. */
  private long survey() throws IOException {
    EbmlElement header = new EbmlElement(file, 0, 0, file.size()).child(FILE_HEADER);
    if (header.child(COMPRESSION).unsigned() != 0) {
      throw new ImagoException("its streams are compressed; save it again without compression");
    }
    List<EbmlElement> types = header.children(STREAM_TYPE);
    for (int i = 0; i < Limits.atMost(types.size(), Limits.STREAMS, "streams"); i++) {
      if (types.get(i).unsigned() == SIGNAL_TYPE) {
        signals.put((long) i, new SignalStream());
      }
    }
    visitChunks(
        (stream, chunk, content) -> {
          SignalStream signal = signals.get(stream);
          if (signal != null) {
            EbmlElement description = content.child(HEADER);
            signal.header = description.length() > 0 ? description : signal.header;
            long bytes = content.child(VALUES).length();
            signal.bytes += bytes;
            signal.blocks += bytes > 0 ? 1 : 0;
          }
        });
    if (signals.size() > 1) {
      findings.warn("of its " + signals.size() + " signals, the one with the most values was read");
    }
    return signals.entrySet().stream()
        .max(Comparator.comparingLong(entry -> entry.getValue().bytes))
        .orElseThrow(() -> new ImagoException("none of its streams is a signal"))
        .getKey();
  }

  private void visitChunks(ChunkVisitor visitor) throws IOException {
    for (long at = 0; at < file.size(); ) {
      EbmlElement next = EbmlElement.at(file, at, file.size());
      if (next == null) {
        findings.cutShort("its last chunk is incomplete");
        return;
      }
      if (next.id() == CHUNK) {
        visitor.visit(next.child(CHUNK_STREAM).unsigned(), next, next.child(CHUNK_CONTENT));
      }
      at = next.end();
    }
  }

  /** One that two streams both carry counts once. */
  private void addStimulations(long stream, EbmlElement content) throws IOException {
    for (EbmlElement each : content.child(BUFFER, STIMULATIONS).children(STIMULATION)) {
      String code = Long.toUnsignedString(each.child(CODE).unsigned());
      Event event = new Event(seconds(each.child(DATE)), seconds(each.child(DURATION)), code);
      stimulations.putIfAbsent(event, stream);
      Limits.atMost(stimulations.size(), Limits.EVENTS, "events");
    }
  }

  /** Chunks that do not follow one another were cut out by an epoching box. */
  private void placeEvents(double[] starts, int length, double rateHz) {
    for (int i = 1; i < starts.length; i++) {
      if (Math.abs((starts[i] - starts[i - 1]) * rateHz - length) > Math.max(1, length / 2.0)) {
        findings.cut(0);
        findings.cut(i * length);
        findings.warn("its signal is in pieces, which are joined");
      }
    }
    if (Set.copyOf(stimulations.values()).size() > 1) {
      findings.warn("its events come from several streams of stimulations, which are merged");
    }
    SampleTimes sampleTimes = new SampleTimes(starts, length, rateHz, starts[0]);
    for (Event event : stimulations.keySet()) {
      long near = Math.round((event.onsetSeconds() - starts[0]) * rateHz);
      sampleTimes.place(
          event.onsetSeconds(), event.durationSeconds(), event.code(), near, findings);
    }
  }

  /** Times have 32 bits of seconds and 32 of a fraction. */
  private static double seconds(EbmlElement time) throws IOException {
    return Math.scalb((double) time.unsigned(), -Integer.SIZE);
  }
}
