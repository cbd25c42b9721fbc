package org.imagobci.io.format;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.amplifier.Profiles;

/**
 * What a maker's program is known to put in its table, where the table does not say. All of them
 * save EEG in microvolts.
 *
 * @param format the name that users see
 * @param header a heading for each column, empty for one that is not read; none to go by the table
 * @param rateHz the amplifier's rate, or NaN
 */
record MakerTable(String format, List<String> header, double rateHz) {
  private static final MakerTable ANYONES = new MakerTable("CSV", List.of(), Double.NaN);
  private static final double UNICORN_HZ = 250;
  private static final double MUSE_HZ = 256;
  private static final Pattern EMOTIV_RATE =
      Pattern.compile("sampling(?: rate)?: ?(?:eeg_)?(\\d{1,5})");
  private static final Pattern EMOTIV_LABELS = Pattern.compile("labels: ?(COUNTER [^,;\"\\t\\n]*)");

  /** Emotiv fills these on some rows only, or they repeat what another column says. */
  private static final Pattern EMOTIV_UNUSED =
      Pattern.compile(
          "(pow|pm|mot|eq|fe|mc)\\..*|marker(index|type)|originaltimestamp|timestampm?s");

  private static final Pattern OPENBCI_CHANNELS =
      Pattern.compile("Number of channels = (\\d{1,3})");

  private static final List<Function<TableHead, Optional<MakerTable>>> MAKERS =
      List.of(
          MakerTable::openBci,
          MakerTable::emotiv,
          MakerTable::muse,
          BrainFlowBoard::table,
          MakerTable::unicorn);

  static MakerTable of(TableHead head) {
    return MAKERS.stream().flatMap(maker -> maker.apply(head).stream()).findFirst().orElse(ANYONES);
  }

  /**
   * Without a header: the index, the EEG, auxiliary values, and then, by version, a time of day, a
   * Unix time, or both with perhaps a marker between them.
   */
  private static Optional<MakerTable> openBci(TableHead head) {
    if (!head.preamble().contains("OpenBCI Raw")) {
      return Optional.empty();
    }
    List<String> header = new ArrayList<>();
    if (head.names().isEmpty()) {
      List<String> row = head.rows().get(Math.min(1, head.rows().size() - 1));
      int width = head.width();
      int time = 1;
      while (time < Math.min(width, row.size()) && !TableTimes.isStamp(row.get(time))) {
        time++;
      }
      Matcher stated = OPENBCI_CHANNELS.matcher(head.preamble());
      int channels =
          stated.find()
              ? Integer.parseInt(stated.group(1))
              : Integer.highestOneBit(Math.max(time - 1, 1));
      header.add("index");
      header.addAll(numbered(time - 1, channels));
      for (int i = time; i < width; i++) {
        header.add(i == time ? "time" : i == time + 1 && width == time + 3 ? "marker" : "");
      }
    }
    return Optional.of(new MakerTable("OpenBCI text", header, Double.NaN));
  }

  /** EmotivPRO's first line describes the recording; before version 2 it also holds the labels. */
  private static Optional<MakerTable> emotiv(TableHead head) {
    Matcher labels = EMOTIV_LABELS.matcher(head.preamble());
    List<String> header =
        labels.find() ? List.of(labels.group(1).strip().split(" +")) : head.names();
    if (!has(header, "eeg.counter") && !has(header, "counter", "interpolated")) {
      return Optional.empty();
    }
    Matcher rate = EMOTIV_RATE.matcher(head.preamble());
    return Optional.of(
        new MakerTable(
            "Emotiv CSV",
            header.stream()
                .map(name -> EMOTIV_UNUSED.matcher(key(name)).matches() ? "" : name)
                .map(name -> key(name).equals("markervalueint") ? "marker" : name)
                .toList(),
            rate.find() ? Double.parseDouble(rate.group(1)) : Double.NaN));
  }

  /** muselsl adds its marker column with the first marker, after it has written the header. */
  private static Optional<MakerTable> muse(TableHead head) {
    List<String> header = new ArrayList<>(head.names());
    if (has(header, "rawtp9", "rawtp10")) {
      header.replaceAll(name -> key(name).equals("elements") ? "marker" : name);
      // Mind Monitor saves as few rows a second as the user asks for.
      return Optional.of(new MakerTable("Muse CSV", header, Double.NaN));
    } else if (has(header, "timestamps", "tp9", "af7", "af8", "tp10")) {
      while (header.get(header.size() - 1).isEmpty()) {
        header.remove(header.size() - 1);
      }
      if (header.stream().noneMatch(name -> key(name).startsWith("marker"))) {
        header.add("marker");
      }
      return Optional.of(new MakerTable("Muse CSV", header, MUSE_HZ));
    }
    return Optional.empty();
  }

  /**
   * Unicorn Recorder writes the 8 electrodes, perhaps 9 more channels, perhaps a trigger, and often
   * no header. The 8 alone could be anyone's, so only the file's name then shows that they are its.
   */
  private static Optional<MakerTable> unicorn(TableHead head) {
    List<String> header = new ArrayList<>(head.names());
    int electrodes = Profiles.UNICORN_LABELS.size();
    int width = head.width();
    boolean named = head.fileName().matches("(?i).*unicorn[ _-]?(rawdata)?recorder.*");
    boolean headed =
        header.indexOf("EEG 8") == electrodes - 1
            && header.contains("EEG 1")
            && (named || header.stream().anyMatch(name -> key(name).matches("validation.*|valid")));
    if (header.isEmpty() && (width == 17 || width == 18) && head.counts(15)) {
      header.addAll(Profiles.UNICORN_LABELS);
      header.addAll(Profiles.UNICORN_EXTRAS);
    } else if (header.isEmpty() && named && (width == electrodes || width == electrodes + 1)) {
      header.addAll(Profiles.UNICORN_LABELS);
    } else if (headed) {
      Collections.copy(header, Profiles.UNICORN_LABELS);
    } else {
      return Optional.empty();
    }
    if (!headed && header.size() < width) {
      header.add("trigger");
    }
    return Optional.of(new MakerTable("Unicorn CSV", header, UNICORN_HZ));
  }

  private static boolean has(List<String> header, String... keys) {
    return header.stream().map(MakerTable::key).toList().containsAll(List.of(keys));
  }

  /** A heading, whatever its case and its spaces. */
  private static String key(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[\\s_]", "");
  }

  /** Headings for so many signals without names, of which the first are EEG. */
  static List<String> numbered(int signals, int eeg) {
    return IntStream.range(0, signals)
        .mapToObj(i -> i < eeg ? Labels.placeholder(i) : "Aux" + (i - eeg + 1))
        .toList();
  }

  boolean known() {
    return !equals(ANYONES);
  }
}
