package org.imagobci.server.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.format.CovarianceFile;
import org.imagobci.io.format.Inspection;
import org.imagobci.io.format.Inspection.StatedEvent;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;

/**
 * What {@code inspect} prints. A file of covariances has no rate, samples or events, and counts its
 * {@code trials} by class instead.
 */
record FileSummary(
    String format,
    @Nullable Double rate,
    int samples,
    List<ChannelRow> channels,
    List<EventRow> events,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Long> trials,
    List<String> warnings) {
  private static final int MOST_CODES = 40;
  private static final int CODE_WIDTH = 24;

  /** The mean and deviation are over the finite values, and null if there are none. */
  record ChannelRow(
      String label, String unit, boolean eeg, @Nullable Double mean, @Nullable Double std) {}

  /** The sample is null where the event falls on no signal. */
  record EventRow(double onset, double duration, String code, @Nullable Integer sample) {}

  static FileSummary of(Inspection inspection) {
    Recording recording = inspection.recording();
    List<String> warnings = new ArrayList<>(recording.warnings());
    double factor = Units.detect(recording);
    if (factor != 1) {
      warnings.add(Units.warning(factor));
    }
    return new FileSummary(
        recording.format(),
        recording.rateHz(),
        recording.length(),
        IntStream.range(0, recording.channels().size())
            .mapToObj(i -> row(recording.channels().get(i), recording.samples()[i]))
            .toList(),
        inspection.events().stream().map(FileSummary::row).toList(),
        Map.of(),
        warnings);
  }

  static FileSummary of(CovarianceFile file) {
    List<ChannelRow> channels = new ArrayList<>();
    for (int i = 0; i < file.covariances().get(0).numRows; i++) {
      int channel = i;
      double variance =
          file.covariances().stream()
              .collect(Collectors.averagingDouble(c -> c.get(channel, channel)));
      Double deviation = variance >= 0 ? Math.sqrt(variance) : null;
      channels.add(new ChannelRow(Labels.placeholder(i), "", true, null, deviation));
    }
    Map<String, Long> trials = counts(file.labels().stream().sorted());
    return new FileSummary("NumPy covariances", null, 0, channels, List.of(), trials, List.of());
  }

  /** The summary for people. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    long eeg = channels.stream().filter(ChannelRow::eeg).count();
    String size =
        rate == null
            ? trials.values().stream().reduce(0L, Long::sum) + " trials"
            : text(
                "%s Hz, %,d samples (%.1f s)",
                figure(rate).replaceAll("\\.?0+$", ""), samples, samples / rate);
    lines.add(text("%s: %s, %d channels (%d EEG)", format, size, channels.size(), eeg));
    lines.add("");
    int width = channels.stream().mapToInt(row -> row.label().length()).reduce(7, Math::max);
    String columns = "%-" + width + "s  %-6s %-4s %14s %14s";
    lines.add(text(columns, "channel", "unit", "EEG", "mean", "std"));
    for (ChannelRow row : channels) {
      String isEeg = row.eeg() ? "yes" : "no";
      lines.add(
          text(columns, row.label(), row.unit(), isEeg, figure(row.mean()), figure(row.std())));
    }
    lines.add("");
    Map<String, Long> codes = rate == null ? trials : counts(events.stream().map(EventRow::code));
    String counted = "%-" + CODE_WIDTH + "s %7s";
    lines.add(
        codes.isEmpty() ? "No events." : text(counted, rate == null ? "class" : "event", "count"));
    codes.entrySet().stream()
        .limit(MOST_CODES)
        .forEach(code -> lines.add(text(counted, shorten(code.getKey()), code.getValue())));
    if (codes.size() > MOST_CODES) {
      lines.add("and " + (codes.size() - MOST_CODES) + " more; --json lists them all");
    }
    if (!warnings.isEmpty()) {
      lines.add("");
      warnings.forEach(warning -> lines.add("Warning: " + warning));
    }
    return lines;
  }

  private static ChannelRow row(Channel channel, float[] values) {
    double sum = 0;
    int count = 0;
    for (float value : values) {
      if (Float.isFinite(value)) {
        sum += value;
        count++;
      }
    }
    if (count == 0) {
      return new ChannelRow(channel.label(), channel.unit(), channel.eeg(), null, null);
    }
    double mean = sum / count;
    double squares = 0;
    for (float value : values) {
      squares += Float.isFinite(value) ? (value - mean) * (value - mean) : 0;
    }
    return new ChannelRow(
        channel.label(), channel.unit(), channel.eeg(), mean, Math.sqrt(squares / count));
  }

  private static EventRow row(StatedEvent stated) {
    Event event = stated.event();
    Integer sample = stated.sample().isPresent() ? stated.sample().getAsInt() : null;
    return new EventRow(event.onsetSeconds(), event.durationSeconds(), event.code(), sample);
  }

  private static Map<String, Long> counts(Stream<String> names) {
    return names.collect(
        Collectors.groupingBy(name -> name, LinkedHashMap::new, Collectors.counting()));
  }

  private static String shorten(String code) {
    String line = code.replace('\n', ' ');
    return line.length() > 3 * CODE_WIDTH ? line.substring(0, 3 * CODE_WIDTH) + "..." : line;
  }

  private static String figure(@Nullable Double value) {
    if (value == null) {
      return "-";
    }
    return text(value != 0 && Math.abs(value) < 0.01 ? "%.3e" : "%.3f", value);
  }

  private static String text(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
