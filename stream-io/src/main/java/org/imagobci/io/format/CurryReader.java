package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Event;

/**
 * Compumedics Curry: bare samples (.dat, or from version 8 .cdt) beside files of parameters, labels
 * and events.
 */
final class CurryReader {
  private static final String DATA = "DATA_PARAMETERS";
  private static final String DEVICE = "DEVICE_PARAMETERS";
  private static final String COMPRESSED = "{2912E8D8-F5C8-4E25-A8E7-A1385967DA09}";
  private static final Pattern PART = Pattern.compile("(?i)(.*)\\.(cdt|dat|rs3|cef|ceo)");

  private final Path path;
  private final CurryFile parameters = new CurryFile();
  private final Findings findings = new Findings();

  private CurryReader(Path path) {
    this.path = path;
  }

  static boolean matches(String head) {
    return TextFile.decodeHead(head).contains(DATA + " START");
  }

  /** The parameter file of any other file of the recording. */
  static Optional<Path> headerOf(Path file) throws IOException {
    Matcher part = PART.matcher(Companions.name(file));
    if (!part.matches()) {
      return Optional.empty();
    }
    String stem = part.group(2).equalsIgnoreCase("cdt") ? part.group() : part.group(1);
    return Companions.find(file, List.of(stem + ".dpa", stem + ".dpo", stem + ".dap"));
  }

  static Contents read(Path path) throws IOException {
    return new CurryReader(path).read();
  }

  private Contents read() throws IOException {
    parameters.add(path);
    Optional<Path> labels = Companions.beside(path, ".rs3");
    if (labels.isPresent()) {
      parameters.add(labels.get());
    }
    if (parameters.get(DATA, "DataGuid").equalsIgnoreCase(COMPRESSED)) {
      throw new ImagoException("its data are compressed; in Curry, export it as raw float");
    }
    if (optional("FrequencyDomain") != 0) {
      throw new ImagoException("it holds spectra; expected a time signal");
    }
    double stated = optional("SampleFreqHz");
    double rateHz = Limits.rate(stated > 0 ? stated : 1e6 / optional("SampleTimeUsec"));
    List<StoredChannel> signals = signals();
    Path data =
        Companions.beside(path, "", ".dat")
            .orElseThrow(
                () -> new ImagoException("its data file (.cdt or .dat) is not in the same folder"));
    float[][] rows = samples(data, signals);
    Optional<Path> events = Companions.beside(path, ".cef", ".ceo");
    if (events.isPresent()) {
      readEvents(events.get(), rateHz);
    }
    return new Contents("Curry", rateHz, signals, rows, findings);
  }

  /** Channels come in groups. Each may state its place in the file, from 1; 0 was not saved. */
  private List<StoredChannel> signals() {
    String stated = parameters.get(DATA, "NumChannels");
    int count = Limits.channels((long) Numbers.required(stated, "NumChannels"));
    Map<Double, StoredChannel> byPlace = new TreeMap<>();
    for (String group : parameters.blocksStartingWith(DEVICE)) {
      String suffix = group.substring(DEVICE.length());
      List<String> labels = parameters.list("LABELS" + suffix);
      double[] places =
          parameters.list("CHAN_IN_FILE" + suffix).stream()
              .mapToDouble(Numbers::eitherMark)
              .filter(Double::isFinite)
              .toArray();
      String unit = parameters.get(group, "DataUnit");
      double size = Numbers.parse(parameters.get(group, "NumChanThisGroup"), '.');
      int sensors = labels.isEmpty() ? (int) Math.min(size, count) : labels.size();
      for (int i = 0; i < sensors && byPlace.size() <= count; i++) {
        double place = i < places.length ? places[i] : byPlace.size() + 1;
        String label = labels.isEmpty() ? "" : labels.get(i);
        StoredChannel signal = StoredChannel.of((int) place - 1, label, unit, 1, 0);
        if (place > 0
            && byPlace.put(place, suffix.contains("OTHER") ? signal.notEeg() : signal) != null) {
          throw new ImagoException("two of its channels claim the place " + Numbers.plain(place));
        }
      }
    }
    if (byPlace.size() != count) {
      throw new ImagoException(
          "it declares " + count + " channels, but its groups describe " + byPlace.size());
    }
    return List.copyOf(byPlace.values());
  }

  private float[][] samples(Path data, List<StoredChannel> signals) throws IOException {
    boolean vectorised = parameters.get(DATA, "DataSampOrder").equals("CHAN");
    String format = parameters.get(DATA, "DataFormat");
    String byteOrder = parameters.get(DATA, "DataByteOrder");
    double trials = Math.max(optional("NumTrials"), 1);
    if (trials > 1) {
      if (vectorised) {
        throw new ImagoException("it holds epochs stored by channel; export it as continuous");
      }
      findings.warn("it holds " + Numbers.plain(trials) + " epochs, which are joined");
    }
    if (format.equals("ASCII") || byteOrder.equals("ASCII")) {
      int lines = (int) optional("NumLinesSkip");
      int columns = (int) optional("NumColumnsSkip");
      char mark = optional("DecimalSymbol") == 0 ? '.' : ',';
      return new TextMatrix(TextFile.detect(data), lines, columns, mark)
          .read(signals, vectorised, findings);
    }
    if (!format.equals("FLOAT") && !format.equals("6")) {
      throw new ImagoException(
          "DataFormat is " + FileErrors.quote(format) + "; export it as raw float or ASCII");
    }
    ByteOrder order =
        byteOrder.equals("INTEL") || byteOrder.isEmpty()
            ? ByteOrder.LITTLE_ENDIAN
            : ByteOrder.BIG_ENDIAN;
    RecordLayout frames = RecordLayout.uniform(signals, SampleType.FLOAT32, 1, order);
    long declared = (long) (optional("NumSamples") * trials);
    try (BinaryFile file = new BinaryFile(data)) {
      return vectorised
          ? frames.readVectorised(file, 0, file.size(), declared)
          : frames.read(file, 0, frames.wholeRecords(file.size(), declared, findings));
    }
  }

  /** The columns are sample, unused, type, unused, first sample, last sample. */
  private void readEvents(Path file, double rateHz) throws IOException {
    CurryFile events = new CurryFile();
    events.add(file);
    if (events.blocksStartingWith("").isEmpty()) {
      findings.warn("its event file is empty or damaged");
    }
    for (String line : events.list("NUMBER_LIST")) {
      double[] columns =
          Stream.of(line.split("\\s+", 7)).limit(6).mapToDouble(Numbers::eitherMark).toArray();
      if (columns.length < 3 || Double.isNaN(columns[0] + columns[2])) {
        throw new ImagoException("its event " + FileErrors.quote(line) + " is damaged");
      }
      double length = columns.length == 6 ? columns[5] - columns[0] : 0;
      findings.event(
          new Event(
              columns[0] / rateHz, length > 1 ? length / rateHz : 0, Numbers.plain(columns[2])));
    }
  }

  private double optional(String key) {
    String value = parameters.get(DATA, key);
    return value.isEmpty() ? 0 : Numbers.required(value, key);
  }
}
