package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.FifFile.Tag;
import org.imagobci.io.recording.Event;

/** FIF, as MNE-Python and Neuromag systems save it: a continuous recording, or epochs. */
final class FifReader {
  private static final int REFERENCE_ROLE = 115;
  private static final int REFERENCE_NAME = 118;
  private static final int RATE = 201;
  private static final int CHANNEL = 203;
  private static final int COMMENT = 206;
  private static final int FIRST_SAMPLE = 208;
  private static final int LAST_SAMPLE = 209;
  private static final int LONG_NAME = 258;
  private static final int BUFFER = 300;
  private static final int SKIPPED_BUFFERS = 301;
  private static final int EPOCH_DATA = 302;
  private static final int NAME_LIST = 3507;
  private static final int EVENT_LIST = 3561;
  private static final int ONSETS = 3568;
  private static final int ENDS = 3569;

  private static final int NEXT_FILE = 2;
  private static final int CHANNEL_BYTES = 96;
  private static final int EEG_KIND = 2;
  private static final int STIMULUS_KIND = 3;
  private static final Map<Integer, String> UNITS = Map.of(107, "V", 112, "T", 201, "T/m");

  /** Where one of these is present, it is the sum of the other stimulus channels. */
  private static final Pattern SUMMED_TRIGGER = Pattern.compile("STI ?(014|101)");

  private final FifFile fif;
  private final Findings findings = new Findings();
  private final double rateHz;

  private FifReader(FifFile fif) throws IOException {
    this.fif = fif;
    if (!fif.scan()) {
      findings.cutShort("all that it holds was read");
    }
    if (fif.tags(FifFile.RAW_DATA).isEmpty() && fif.tags(FifFile.EPOCHS).isEmpty()) {
      throw new ImagoException(
          "it is a FIF file without a recording; name the one that ends in raw.fif or epo.fif");
    }
    rateHz = Limits.rate(fif.number(FifFile.MEASUREMENT_INFO, RATE, 0));
  }

  /** Each file begins with the tag of its identity. */
  static boolean matches(String head) {
    return head.startsWith("\0\0\0d\0\0\0\u001F\0\0\0\u0014");
  }

  static Contents read(Path path) throws IOException {
    try (FifFile fif = new FifFile(path)) {
      return new FifReader(fif).read();
    }
  }

  private Contents read() throws IOException {
    boolean raw = !fif.tags(FifFile.RAW_DATA).isEmpty();
    List<StoredChannel> channels = channels(raw);
    float[][] rows = raw ? readRaw(channels) : readEpochs(channels);
    findings.markedBad(fif.names(FifFile.BAD_CHANNELS, NAME_LIST));
    double role = 0;
    for (Tag tag : fif.tags(FifFile.REFERENCE)) {
      role = tag.kind() == REFERENCE_ROLE ? fif.number(tag) : role;
      if (tag.kind() == REFERENCE_NAME && role == NEXT_FILE) {
        String next = FileErrors.quote(Companions.lastPart(fif.text(tag)));
        findings.warn("the recording goes on in " + next + "; name that file too");
      }
    }
    return new Contents("FIF", rateHz, channels, rows, findings);
  }

  /** A channel's gain is its calibration, and in a continuous recording also its range. */
  private List<StoredChannel> channels(boolean raw) throws IOException {
    List<Tag> tags = fif.tags(FifFile.MEASUREMENT_INFO, CHANNEL);
    List<Tag> longNames = fif.tags(FifFile.CHANNEL_NAMES, LONG_NAME);
    List<StoredChannel> channels = new ArrayList<>();
    for (int i = 0; i < Limits.channels(tags.size()); i++) {
      ByteBuffer entry =
          fif.bytes().at(tags.get(i).start(), CHANNEL_BYTES).order(ByteOrder.BIG_ENDIAN);
      String name =
          longNames.size() == tags.size()
              ? fif.text(longNames.get(i))
              : BinaryFile.text(entry, 80, 16);
      int kind = entry.getInt(8);
      double gain = (raw ? entry.getFloat(12) : 1.0) * entry.getFloat(16);
      StoredChannel channel =
          StoredChannel.of(i, name, UNITS.getOrDefault(entry.getInt(72), ""), gain, 0);
      channels.add(
          kind == STIMULUS_KIND
              ? StoredChannel.ofTrigger(channel.channel().label(), gain, 0)
              : kind == EEG_KIND ? channel : channel.notEeg());
    }
    Predicate<StoredChannel> summed =
        each -> SUMMED_TRIGGER.matcher(each.channel().label()).matches();
    if (!raw || channels.stream().anyMatch(summed)) {
      channels.replaceAll(each -> raw && summed.test(each) ? each : each.notTrigger());
    }
    return channels;
  }

  private float[][] readRaw(List<StoredChannel> channels) throws IOException {
    long total = 0;
    for (Tag buffer : fif.tags(FifFile.RAW_DATA, BUFFER)) {
      total += frames(buffer, channels.size());
    }
    float[][] rows = Limits.rows(channels.size(), total);
    // For each stretch between pauses: its first sample on the recorder's count, and in the rows.
    NavigableMap<Double, Integer> stretches = new TreeMap<>();
    double counted = fif.number(FifFile.RAW_DATA, FIRST_SAMPLE, 0);
    double skipped = 0;
    int filled = 0;
    for (Tag tag : fif.tags(FifFile.RAW_DATA)) {
      if (tag.kind() == SKIPPED_BUFFERS) {
        skipped = fif.number(tag);
      } else if (tag.kind() == BUFFER) {
        int frames = frames(tag, channels.size());
        counted += skipped * frames;
        if (skipped > 0 || stretches.isEmpty()) {
          stretches.put(counted, filled);
        }
        RecordLayout.uniform(channels, tag.sampleType(), 1, ByteOrder.BIG_ENDIAN)
            .readInto(rows, filled, fif.bytes(), tag.start(), frames);
        filled += frames;
        counted += frames;
        skipped = 0;
      }
    }
    if (stretches.size() > 1) {
      stretches.values().forEach(findings::cut);
      findings.warn("it was recorded in " + stretches.size() + " stretches, which are joined");
    }
    readAnnotations(stretches, filled);
    return rows;
  }

  private static int frames(Tag buffer, int channels) {
    return buffer.size() / (channels * buffer.sampleType().bytes());
  }

  /** Their times count from the recorder's sample 0, which may lie before the file's first. */
  private void readAnnotations(NavigableMap<Double, Integer> stretches, int length)
      throws IOException {
    double[] onsets = fif.numbers(FifFile.ANNOTATIONS, ONSETS);
    double[] ends = fif.numbers(FifFile.ANNOTATIONS, ENDS);
    List<String> texts = fif.names(FifFile.ANNOTATIONS, COMMENT);
    if (ends.length != onsets.length || texts.size() != onsets.length) {
      findings.warn("its annotations are damaged, and were left out");
      return;
    }
    for (int i = 0; i < onsets.length; i++) {
      double counted = onsets[i] * rateHz;
      Map.Entry<Double, Integer> stretch =
          Objects.requireNonNullElse(stretches.floorEntry(counted + 0.5), stretches.firstEntry());
      Map.Entry<Double, Integer> next = stretches.higherEntry(stretch.getKey());
      double sample = counted - stretch.getKey() + stretch.getValue();
      double duration = (ends[i] - onsets[i]) * rateHz > 1.5 ? ends[i] - onsets[i] : 0;
      findings.event(
          new Event((counted - stretches.firstKey()) / rateHz, duration, texts.get(i)),
          new Event(
              next != null && sample > next.getValue() ? Double.NaN : sample / rateHz,
              duration,
              texts.get(i)));
      // MNE-Python marks so where it has joined two recordings.
      if (texts.get(i).equals("EDGE boundary") && sample >= 1 && sample < length - 1) {
        findings.cut(0);
        findings.cut((int) Math.round(sample));
      }
    }
  }

  /** The data are epochs x channels x samples, and each epoch's event is at its sample 0. */
  private float[][] readEpochs(List<StoredChannel> channels) throws IOException {
    double first = fif.number(FifFile.EPOCHS, FIRST_SAMPLE, 0);
    double last = fif.number(FifFile.EPOCHS, LAST_SAMPLE, 0);
    int length = Limits.atMost((long) (last - first + 1), Limits.SAMPLES, "samples an epoch");
    double[] events = fif.numbers(FifFile.EVENTS, EVENT_LIST);
    int epochs = events.length / 3;
    List<Tag> data = fif.tags(FifFile.EPOCHS, EPOCH_DATA);
    if (data.isEmpty() || frames(data.get(0), channels.size()) < (long) epochs * length) {
      throw new ImagoException("its epochs are cut short or damaged");
    }
    Limits.someSamples((long) epochs * length);
    float[][] rows =
        RecordLayout.uniform(channels, data.get(0).sampleType(), length, ByteOrder.BIG_ENDIAN)
            .read(fif.bytes(), data.get(0).start(), epochs);
    Map<String, String> names = new HashMap<>();
    for (String pair : fif.text(FifFile.EVENTS, COMMENT).split(";", Limits.EVENTS)) {
      int colon = pair.lastIndexOf(':');
      names.put(pair.substring(colon + 1), pair.substring(0, Math.max(colon, 0)));
    }
    findings.cutTrials(epochs, length);
    double before = Math.max(-first, 0);
    for (int i = 0; i < epochs; i++) {
      String code = Long.toString((long) events[3 * i + 2]);
      double onset = ((double) i * length + before) / rateHz;
      findings.event(new Event(onset, (length - before) / rateHz, names.getOrDefault(code, code)));
    }
    if (first > 0) {
      findings.warn(
          "its epochs begin "
              + Numbers.rounded(first / rateHz)
              + " s after their cues; --trial counts from there");
    }
    return rows;
  }
}
