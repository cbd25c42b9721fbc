package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;

/**
 * Brain Products' BrainVision: a header (.vhdr, or V-Amp's .ahdr), which names a data and a marker
 * file.
 */
final class BrainVisionReader {
  private static final String COMMON = "Common Infos";
  private static final String BINARY = "Binary Infos";
  private static final String ASCII = "ASCII Infos";
  private static final Pattern START = Pattern.compile("(?i)\\s*Brain ?Vision[^\\n]*Header File");
  private static final Pattern NUMBERED = Pattern.compile("^([A-Z]) +(\\d+)$");

  private final Path path;
  private final BrainVisionFile header;
  private final Findings findings = new Findings();

  private BrainVisionReader(Path path) throws IOException {
    this.path = path;
    header = new BrainVisionFile(path);
  }

  static boolean matches(String head) {
    return START.matcher(TextFile.decodeHead(head)).lookingAt();
  }

  /** The header of a data or marker file. */
  static Optional<Path> headerOf(Path file) throws IOException {
    return Companions.name(file).matches("(?i).*\\.(eeg|dat|seg|[va]mrk)")
        ? Companions.beside(file, ".vhdr", ".ahdr")
        : Optional.empty();
  }

  static Contents read(Path path) throws IOException {
    return new BrainVisionReader(path).read();
  }

  private Contents read() throws IOException {
    if (!word(COMMON, "DataType", "TIMEDOMAIN").equals("TIMEDOMAIN")) {
      throw new ImagoException("it holds spectra or complex values; expected a time signal");
    }
    double rateHz = Limits.rate(1e6 / number(COMMON, "SamplingInterval", ""));
    List<StoredChannel> signals =
        signals(Limits.channels((long) number(COMMON, "NumberOfChannels", "")));
    Path data =
        companion("DataFile", ".eeg", ".dat")
            .orElseThrow(() -> new ImagoException(missing("data", "DataFile")));
    boolean vectorised = word(COMMON, "DataOrientation", "").equals("VECTORIZED");
    float[][] rows;
    String likely = TextFile.isText(BinaryFile.head(data)) ? "ASCII" : "BINARY";
    if (word(COMMON, "DataFormat", likely).equals("ASCII")) {
      TextMatrix matrix =
          new TextMatrix(
              TextFile.detect(data),
              (int) number(ASCII, "SkipLines", "0"),
              (int) number(ASCII, "SkipColumns", "0"),
              header.get(ASCII, "DecimalSymbol", ".").charAt(0));
      rows = matrix.read(signals, vectorised, findings);
    } else {
      rows = readBinary(data, signals, vectorised);
    }
    Optional<Path> markers = companion("MarkerFile", ".vmrk", ".amrk");
    if (markers.isPresent()) {
      readMarkers(new BrainVisionFile(markers.get()), rateHz);
    } else if (!header.get(COMMON, "MarkerFile", "").isEmpty()) {
      findings.warn(missing("marker", "MarkerFile"));
    }
    return new Contents("BrainVision", rateHz, signals, rows, findings);
  }

  /** Each entry is name, reference, resolution, unit. */
  private List<StoredChannel> signals(int count) {
    List<StoredChannel> signals = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String entry = header.get("Channel Infos", "Ch" + (i + 1), "");
      if (entry.isEmpty() && !header.section("Channel Infos").isEmpty()) {
        throw new ImagoException("it declares " + count + " channels but lacks Ch" + (i + 1));
      }
      String resolution = BrainVisionFile.field(entry, 2);
      String unit = BrainVisionFile.field(entry, 3);
      signals.add(
          StoredChannel.of(
              i,
              BrainVisionFile.field(entry, 0),
              unit.isEmpty() ? Channel.MICROVOLTS : unit,
              resolution.isEmpty() ? 1 : Numbers.required(resolution, "a channel's resolution"),
              0));
    }
    return signals;
  }

  private float[][] readBinary(Path data, List<StoredChannel> signals, boolean vectorised)
      throws IOException {
    String format = word(BINARY, "BinaryFormat", "INT_16");
    SampleType type =
        switch (format) {
          case "INT_16" -> SampleType.INT16;
          case "UINT_16" -> SampleType.UINT16;
          case "INT_32" -> SampleType.INT32;
          case "IEEE_FLOAT_32" -> SampleType.FLOAT32;
          default ->
              throw new ImagoException(
                  "BinaryFormat is "
                      + FileErrors.quote(format)
                      + "; expected INT_16, UINT_16, INT_32 or IEEE_FLOAT_32");
        };
    // The format's byte-order flag applies to integers alone.
    boolean big = type != SampleType.FLOAT32 && word(BINARY, "UseBigEndianOrder", "").equals("YES");
    ByteOrder order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    long start = size(BINARY, "DataOffset");
    try (BinaryFile file = new BinaryFile(data)) {
      long bytes = file.size() - start - size(BINARY, "TrailerSize");
      RecordLayout frames = RecordLayout.uniform(signals, type, 1, order);
      if (Companions.name(path).toLowerCase(Locale.ROOT).endsWith(".ahdr")) {
        // These files hold one more channel than they declare, and it carries no signal.
        frames.skip(type.bytes());
      }
      long declared = size(COMMON, "DataPoints");
      return vectorised
          ? frames.readVectorised(file, start, bytes, declared)
          : frames.read(file, start, frames.wholeRecords(bytes, declared, findings));
    }
  }

  /** Each entry is type, description, position counted from 1, size in samples, channel. */
  private void readMarkers(BrainVisionFile markers, double rateHz) {
    if (markers.section(COMMON).isEmpty() && markers.section("Marker Infos").isEmpty()) {
      findings.warn("its marker file is empty or damaged");
    }
    int segments = 0;
    for (String entry : markers.section("Marker Infos").values()) {
      String type = BrainVisionFile.field(entry, 0);
      String description = BrainVisionFile.field(entry, 1);
      double sample =
          Numbers.required(
                  BrainVisionFile.field(entry, 2),
                  "the position of the marker " + FileErrors.quote(entry))
              - 1;
      double size = Numbers.parse(BrainVisionFile.field(entry, 3), '.');
      if (type.equals("New Segment")) {
        if (sample <= 0) {
          continue;
        }
        segments++;
      }
      String code = description.isEmpty() ? type : NUMBERED.matcher(description).replaceAll("$1$2");
      findings.event(new Event(sample / rateHz, size > 1 ? size / rateHz : 0, code));
    }
    if (segments > 0) {
      findings.warn("it was recorded in " + (segments + 1) + " segments, which are joined");
    }
  }

  /** People rename the three files but not the names inside, so the header's own name is next. */
  private Optional<Path> companion(String key, String... extensions) throws IOException {
    String stem = Companions.stem(path);
    String stated = header.get(COMMON, key, "").replace("$b", stem);
    List<String> names = new ArrayList<>();
    names.add(Companions.lastPart(stated));
    for (String extension : extensions) {
      names.add(stem + extension);
    }
    return Companions.find(path, names);
  }

  private String missing(String kind, String key) {
    String name = FileErrors.quote(header.get(COMMON, key, ""));
    return "its " + kind + " file " + name + " is not in the same folder";
  }

  private String word(String section, String key, String fallback) {
    return header.get(section, key, fallback).toUpperCase(Locale.ROOT);
  }

  private double number(String section, String key, String fallback) {
    return Numbers.required(header.get(section, key, fallback), key);
  }

  private long size(String section, String key) {
    return Limits.atMost((long) number(section, key, "0"), Limits.SAMPLES, "as " + key);
  }
}
