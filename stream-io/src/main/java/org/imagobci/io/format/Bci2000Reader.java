package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.recording.Channel;

/**
 * BCI2000's .dat: a header of states and parameters as text, then frames that each end in the bits
 * of the states. Cues are the states StimulusCode and TargetCode.
 */
final class Bci2000Reader {
  private static final Pattern START = Pattern.compile("(BCI2000V=\\s*[\\d.]+\\s+)?HeaderLen=");
  private static final Pattern QUANTITY = Pattern.compile("(.{0,40}[\\d.])(\\D*)");
  private static final List<String> CUE_STATES = List.of("StimulusCode", "TargetCode");
  private static final int MOST_STATE_BYTES = 1 << 16;

  /** The words after each name: a state's length, value, byte and bit, or a parameter's values. */
  private final Map<String, List<String>> states = new HashMap<>();

  private final Map<String, List<String>> parameters = new HashMap<>();
  private final Findings findings = new Findings();
  private final String firstLine;

  private Bci2000Reader(String head) {
    firstLine = head.lines().findFirst().orElse("");
  }

  static boolean matches(String head) {
    return START.matcher(head).lookingAt();
  }

  static Contents read(Path path) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      return new Bci2000Reader(BinaryFile.head(path)).read(file);
    }
  }

  private Contents read(BinaryFile file) throws IOException {
    int start = Limits.atMost(size("HeaderLen"), Limits.HEADER_BYTES, "bytes of header");
    int stateBytes = Limits.atMost(size("StatevectorLen\\w*"), MOST_STATE_BYTES, "bytes of states");
    BinaryFile.text(file.bytes(0, start)).lines().skip(1).forEach(this::addLine);
    String rate = parameters.getOrDefault("SamplingRate", List.of("")).get(0);
    double rateHz = Limits.rate(quantity(rate, "SamplingRate"));
    List<StoredChannel> channels = channels(Limits.channels(size("SourceCh")));
    RecordLayout frames = RecordLayout.uniform(channels, sampleType(), 1, ByteOrder.LITTLE_ENDIAN);
    long firstState = start + frames.recordBytes();
    frames.skip(stateBytes);
    float[][] rows =
        frames.read(file, start, frames.wholeRecords(file.size() - start, 0, findings));

    // Where both states give cues, the second is named so that their numbers do not mix.
    boolean cued = false;
    for (String name : CUE_STATES) {
      List<String> state = states.get(name);
      if (state != null) {
        long bits = (long) Numbers.required(state.get(0), "the length of " + name);
        long first =
            (long)
                (8 * Numbers.required(state.get(2), name) + Numbers.required(state.get(3), name));
        if (bits < 1 || bits > Integer.SIZE || first < 0 || first > 8L * stateBytes - bits) {
          throw new ImagoException("its state " + name + " lies outside the bits of its states");
        }
        TableEvents events = new TableEvents('.', false);
        String prefix = cued ? name + " " : "";
        for (int i = 0; i < rows[0].length; i++) {
          long code = bitsAt(file, 8 * (firstState + i * frames.recordBytes()) + first, (int) bits);
          events.add(i, code == 0 ? "" : prefix + code, "");
          cued |= code != 0;
        }
        events.report(rateHz, findings);
      }
    }
    return new Contents("BCI2000", rateHz, channels, rows, findings);
  }

  /** A state's least bit comes first. */
  private static long bitsAt(BinaryFile file, long firstBit, int bits) throws IOException {
    int shift = (int) (firstBit % 8);
    ByteBuffer bytes = file.at(firstBit / 8, (shift + bits + 7) / 8);
    long value = 0;
    for (int i = 0; i < bytes.limit(); i++) {
      value |= (bytes.get(i) & 0xFFL) << 8 * i;
    }
    return value >> shift & (1L << bits) - 1;
  }

  /** A parameter is "section type name= values // comment", and a state has five words. */
  private void addLine(String line) {
    int comment = line.indexOf("//");
    String text = (comment < 0 ? line : line.substring(0, comment)).strip();
    List<String> words = List.of(text.split("\\s+", 4 * Limits.CHANNELS));
    if (words.size() > 3 && words.get(2).matches("(SamplingRate|SourceCh\\w+|ChannelNames)=")) {
      parameters.put(words.get(2).replace("=", ""), words.subList(3, words.size()));
    } else if (words.size() == 5 && CUE_STATES.contains(words.get(0))) {
      states.put(words.get(0), words.subList(1, words.size()));
    }
  }

  /** microvolts = (stored - offset) * gain */
  private List<StoredChannel> channels(int count) {
    List<String> names = list("ChannelNames");
    List<String> gains = list("SourceChGain");
    List<String> offsets = list("SourceChOffset");
    List<StoredChannel> channels = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      boolean scaled = i < gains.size() && QUANTITY.matcher(gains.get(i)).matches();
      double gain = scaled ? quantity(gains.get(i), "SourceChGain") : 1;
      double offset = scaled && i < offsets.size() ? Numbers.eitherMark(offsets.get(i)) : 0;
      String name = i < names.size() ? unescaped(names.get(i)) : "";
      String unit = scaled ? Channel.MICROVOLTS : "";
      channels.add(
          StoredChannel.of(i, name, unit, gain, Double.isNaN(offset) ? 0 : -offset * gain));
      if (!scaled) {
        findings.warn("it does not give every channel's gain; those without are read as stored");
      }
    }
    return channels;
  }

  /** A list begins with its length, or with its labels in braces. */
  private List<String> list(String name) {
    List<String> words = parameters.getOrDefault(name, List.of("0"));
    int last = Math.max(words.indexOf("}"), 0);
    double length = words.get(0).equals("{") ? last - 1 : Numbers.parse(words.get(0), '.');
    return words.stream()
        .skip(words.get(0).equals("{") ? last + 1 : 1)
        .limit((long) Math.max(length, 0))
        .toList();
  }

  /** In microvolts or hertz; a unit may follow the number. */
  private static double quantity(String text, String what) {
    Matcher parts = QUANTITY.matcher(text);
    if (!parts.matches()) {
      return Numbers.required(text, what);
    }
    String unit = parts.group(2);
    return Numbers.required(parts.group(1), what)
        * Units.toMicrovolts(unit).orElse(unit.equalsIgnoreCase("kHz") ? 1000 : 1);
  }

  /** A space is written as %20, and an empty text as %. */
  private static String unescaped(String word) {
    return word.equals("%") ? "" : word.replace("%20", " ").replace("%%", "%");
  }

  private SampleType sampleType() {
    String format = setting("DataFormat");
    return switch (format) {
      case "", "int16" -> SampleType.INT16;
      case "int32" -> SampleType.INT32;
      case "float32" -> SampleType.FLOAT32;
      default ->
          throw new ImagoException(
              "DataFormat is " + FileErrors.quote(format) + "; expected int16, int32 or float32");
    };
  }

  private long size(String key) {
    return (long) Numbers.required(setting(key), key.replace("\\w*", ""));
  }

  private String setting(String key) {
    Matcher value = Pattern.compile("(?i)\\b" + key + "=\\s*(\\S+)").matcher(firstLine);
    return value.find() ? value.group(1) : "";
  }
}
