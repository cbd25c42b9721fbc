package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.Inspection.StatedEvent;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;

/** A BIDS {@code events.tsv}, whose events take the place of the recording's own. */
final class BidsEvents {
  private static final Set<String> TIMES = Set.of("onset", "duration", "sample", "response_time");

  private BidsEvents() {}

  /**
   * @param column the one that holds the codes; null for {@code trial_type} and {@code value}
   */
  static Inspection apply(Inspection read, Path file, @Nullable String column) throws IOException {
    BidsTable table = BidsTable.read(file, "onset");
    Recording old = read.recording();
    double[] onsets = table.seconds("onset");
    double[] durations = table.seconds("duration");
    List<String> codes = codes(table, column);
    List<StatedEvent> stated = new ArrayList<>();
    for (int i = 0; i < table.size(); i++) {
      if (!Double.isNaN(onsets[i]) && !codes.get(i).isEmpty()) {
        long sample = Math.round(onsets[i] * old.rateHz());
        stated.add(
            new StatedEvent(
                new Event(onsets[i], durations[i] > 0 ? durations[i] : 0, codes.get(i)),
                sample >= 0 && sample <= old.length()
                    ? OptionalInt.of((int) sample)
                    : OptionalInt.empty()));
      }
    }
    String name = Companions.name(file);
    List<String> notes = new ArrayList<>(table.warning().stream().toList());
    if (stated.isEmpty()) {
      notes.add(name + " holds no event with an onset and a code, and was not used.");
      return Sidecars.with(read, old.channels(), old.events(), read.events(), notes);
    }
    stated.sort(Comparator.comparingDouble(each -> each.event().onsetSeconds()));
    List<Event> placed =
        stated.stream().filter(each -> each.sample().isPresent()).map(StatedEvent::event).toList();
    if (!old.events().isEmpty()) {
      notes.add("The events are from " + name + "; --markers none keeps the recording's own.");
    }
    if (placed.size() < table.size()) {
      notes.add(
          "Rows of %s that lack an onset or a code, or lie outside the signal, are not used: %s of %s."
              .formatted(name, table.size() - placed.size(), table.size()));
    }
    return Sidecars.with(read, old.channels(), placed, stated, notes);
  }

  private static List<String> codes(BidsTable table, @Nullable String column) {
    List<String> others =
        table.names().stream().filter(name -> !name.isEmpty() && !TIMES.contains(name)).toList();
    if (column != null) {
      if (!others.contains(BidsTable.heading(column))) {
        throw new ImagoException(
            "--markers names the column that holds its codes, which is one of "
                + Findings.some(others)
                + "; found "
                + FileErrors.quote(column));
      }
      return plain(table.texts(column));
    }
    if (others.contains("trial_type") || others.contains("value") || others.isEmpty()) {
      return combine(plain(table.texts("trial_type")), plain(table.texts("value")));
    }
    if (others.size() > 1) {
      throw new ImagoException(
          "it has no column trial_type or value. Name the one that holds the codes with --markers: "
              + Findings.some(others));
    }
    return plain(table.texts(others.get(0)));
  }

  /**
   * The type is the code. Where a type has several values that recur, they tell its events apart:
   * as {@code type/value}, or alone if all rows are of that type.
   */
  private static List<String> combine(List<String> types, List<String> values) {
    Map<String, List<String>> valuesOf = new HashMap<>();
    for (int i = 0; i < types.size(); i++) {
      valuesOf.computeIfAbsent(types.get(i), type -> new ArrayList<>()).add(values.get(i));
    }
    boolean oneType = valuesOf.size() == 1;
    valuesOf
        .values()
        .removeIf(
            all -> {
              long distinct = all.stream().distinct().count();
              return distinct < 2 || (2 * distinct > all.size() && !oneType);
            });
    return IntStream.range(0, types.size())
        .mapToObj(
            i -> {
              String type = types.get(i);
              String value = values.get(i);
              if (!type.isEmpty() && (value.isEmpty() || !valuesOf.containsKey(type))) {
                return type;
              }
              return type.isEmpty() || oneType ? value : type + "/" + value;
            })
        .toList();
  }

  /** A spreadsheet may have turned 1 into 1.0 or 1,0. */
  private static List<String> plain(List<String> codes) {
    return codes.stream().map(code -> code.replaceFirst("^(-?\\d+)[.,]0+$", "$1")).toList();
  }
}
