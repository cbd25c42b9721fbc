package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;

/**
 * EEGLAB's .set, with its fields in the struct {@code EEG} or as variables of their own. The signal
 * is channels x samples x epochs, in {@code data} or in the file that this names.
 */
final class EeglabLayout {
  /** Types that EEGLAB gives channels. Any other word is the lab's own, and says nothing. */
  private static final Pattern OTHER_TYPE =
      Pattern.compile("(?i).*(EOG|ECG|EKG|EMG|MISC|AUX|GSR|RESP|PPG|TEMP|MEG|EYE|ACC).*");

  /** An event at a sample, with a fraction. Overlapping epochs repeat one under its identity. */
  private record Mark(double sample, double samples, String code, double identity) {}

  private final MatValue set;
  private final Findings findings = new Findings();
  private final double rateHz;

  private EeglabLayout(MatValue set) throws IOException {
    this.set = set;
    rateHz = MatSignal.rate(set, "srate");
  }

  /** The .set of a file of samples. */
  static Optional<Path> headerOf(Path file) throws IOException {
    return Companions.name(file).matches("(?i).*\\.(fdt|dat)")
        ? Companions.beside(file, ".set")
        : Optional.empty();
  }

  static Optional<Contents> read(MatValue variables, Path path) throws IOException {
    for (MatValue set : List.of(variables, variables.field("EEG"), variables.field("ALLEEG"))) {
      MatValue data = set.field("data");
      if (set.field("srate") instanceof MatValue.Matrix
          && set.field("nbchan") instanceof MatValue.Matrix
          && (data instanceof MatValue.Matrix || data instanceof MatValue.Text)) {
        return Optional.of(new EeglabLayout(set).contents(data, path));
      }
    }
    return Optional.empty();
  }

  private Contents contents(MatValue data, Path path) throws IOException {
    if (set.items().size() > 1) {
      findings.warn("it holds " + set.items().size() + " data sets; the first was read");
    }
    List<StoredChannel> channels = channels(Limits.channels((long) set.field("nbchan").number()));
    int epochs = Math.max((int) set.field("trials").number(), 1);
    int length = (int) set.field("pnts").number();
    float[][] rows;
    if (data instanceof MatValue.Matrix matrix) {
      MatSignal signal = new MatSignal(matrix, 0, 1);
      if (signal.channels() != channels.size()) {
        throw new ImagoException(
            "it declares "
                + channels.size()
                + " channels, but its data are "
                + matrix.description());
      }
      rows = signal.read(channels);
    } else {
      rows = readBeside(path, data.text(), channels, (long) length * epochs);
    }
    if (epochs > 1 && length > 0) {
      reportEpochs(length, rows[0].length);
    } else {
      reportContinuous(rows[0].length);
    }
    return new Contents("EEGLAB", rateHz, channels, rows, findings);
  }

  private List<StoredChannel> channels(int count) throws IOException {
    List<MatValue> places = set.field("chanlocs").items();
    List<StoredChannel> channels = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      MatValue place = i < places.size() ? places.get(i) : MatValue.ABSENT;
      String type = place.field("type").text();
      StoredChannel channel =
          StoredChannel.of(i, place.field("labels").text(), Channel.MICROVOLTS, 1, 0);
      if (Labels.isTrigger("", type)) {
        channel = StoredChannel.ofTrigger(channel.channel().label(), 1, 0);
      }
      channels.add(OTHER_TYPE.matcher(type).matches() ? channel.notEeg() : channel);
    }
    return channels;
  }

  /** People rename both files but not the name inside. The older .dat is channel after channel. */
  private float[][] readBeside(Path path, String stated, List<StoredChannel> channels, long length)
      throws IOException {
    String name = Companions.lastPart(stated);
    Path data =
        Companions.find(path, List.of(Companions.stem(path) + ".fdt", name))
            .orElseThrow(
                () ->
                    new ImagoException(
                        "its data file " + FileErrors.quote(name) + " is not in the same folder"));
    RecordLayout frames =
        RecordLayout.uniform(channels, SampleType.FLOAT32, 1, ByteOrder.LITTLE_ENDIAN);
    try (BinaryFile file = new BinaryFile(data)) {
      return Companions.name(data).matches("(?i).*\\.dat")
          ? frames.readVectorised(file, 0, file.size(), length)
          : frames.read(file, 0, frames.wholeRecords(file.size(), length, findings));
    }
  }

  /** Latencies count samples from 1, through all epochs. Imported markers last one sample. */
  private List<Mark> marks() throws IOException {
    List<Mark> marks = new ArrayList<>();
    for (MatValue event : set.field("event").items()) {
      double samples = event.field("duration").number();
      marks.add(
          new Mark(
              event.field("latency").number() - 1,
              samples > 1 ? samples : 0,
              event.field("type").text(),
              event.field("urevent").number()));
    }
    marks.removeIf(mark -> mark.code().isEmpty() || Double.isNaN(mark.sample()));
    return marks;
  }

  /** A boundary lies between two samples where data were removed, and lasts as long as they did. */
  private void reportContinuous(int length) throws IOException {
    for (Mark mark : marks()) {
      boolean boundary = mark.code().equals("boundary");
      if (boundary && mark.sample() > 0 && mark.sample() <= length - 1) {
        findings.cut(0);
        findings.cut((int) Math.ceil(mark.sample()));
      }
      double sample = boundary ? Math.max(mark.sample(), 0) : mark.sample();
      findings.event(
          new Event(sample / rateHz, boundary ? 0 : mark.samples() / rateHz, mark.code()));
    }
  }

  /** An event that lies in several epochs is kept where it is nearest to the epoch's time zero. */
  private void reportEpochs(int length, int total) throws IOException {
    findings.cutTrials((total - 1) / length + 1, length);
    double zero = -set.field("xmin").number() * rateHz;
    List<Mark> marks = marks();
    marks.sort(
        Comparator.comparingDouble(mark -> Math.abs(Math.rint(mark.sample()) % length - zero)));
    Set<Double> seen = new HashSet<>();
    for (Mark mark : marks) {
      double within = Math.rint(mark.sample()) % length;
      boolean first = !(mark.identity() > 0) || seen.add(mark.identity());
      if (first || within == Math.rint(zero)) {
        double samples =
            mark.samples() > 0 ? Math.min(mark.samples(), length - within) : length - within;
        findings.event(new Event(mark.sample() / rateHz, samples / rateHz, mark.code()));
      }
    }
  }
}
