package org.imagobci.io.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.TableColumns.Role;
import org.jspecify.annotations.Nullable;

/** A table as text, with one row a sample: a maker's, OpenViBE's, or anyone's CSV. */
final class TableReader {
  static final String HOW_TO_STATE_RATE =
      "give it with --file-rate, or add a column \"time\" in seconds, or a first line such as: # Sample rate = 250 Hz";

  /** So many unreadable lines may end a file: a row that was cut, or a footer. */
  private static final int MOST_TRAILING_LINES = 3;

  private static final int MOST_LINES_IN_A_CELL = 8;

  private final Findings findings = new Findings();
  private final TableHead head;
  private final ReadOptions options;
  private final MakerTable maker;
  private final TableColumns columns;
  private final List<StoredChannel> signals;
  private final int[] signalColumns;
  private final int[] eventColumns;
  private final List<TableEvents> events;
  private final char decimalMark;
  private final RowFiller rows;
  private final @Nullable TableTimes times;
  private long line;

  private TableReader(TextFile file, ReadOptions options) throws IOException {
    this.options = options;
    long lines = file.countLines();
    file.warning().ifPresent(findings::warn);
    head = TableHead.read(file);
    maker = MakerTable.of(head);
    columns = new TableColumns(head, maker, findings);
    signals = columns.signals();
    signalColumns = columns.all(Role.SIGNAL);
    eventColumns = columns.all(Role.EVENT);
    decimalMark =
        head.dialect()
            .decimalMark(
                Stream.of(signalColumns, columns.all(Role.TIME))
                    .flatMapToInt(Arrays::stream)
                    .boxed()
                    .flatMap(column -> head.column(column).stream())
                    .toList());
    events =
        Stream.generate(() -> new TableEvents(decimalMark, options.zeroIsCode()))
            .limit(eventColumns.length)
            .toList();
    // Every row has a separator for each signal, which bounds what a file of short lines can ask.
    long most =
        Math.min(lines - head.preamble().lines().count(), file.bytes() / signals.size() + 1);
    rows = new RowFiller(signals.size(), most);
    int time = columns.first(Role.TIME);
    times =
        time < 0
            ? null
            : new TableTimes(
                columns.name(time) + " " + columns.unit(time), rows.capacity(), decimalMark);
  }

  static Contents read(Path path, ReadOptions options) throws IOException {
    TextFile file = TextFile.detect(path);
    return new TableReader(file, options).read(file);
  }

  private Contents read(TextFile file) throws IOException {
    OptionalDouble stated = statedRateHz();
    if (stated.isEmpty() && times == null) {
      throw new ImagoException("the table does not give its sampling rate; " + HOW_TO_STATE_RATE);
    }
    try (BufferedReader reader = file.open()) {
      readRows(reader);
    }
    float[][] samples = rows.finish();
    double rateHz =
        times == null
            ? Limits.rate(stated.orElseThrow())
            : times.rateHz(stated, options.rateHz() != null, findings);
    events.forEach(column -> column.report(rateHz, findings));
    return new Contents(columns.format(), rateHz, signals, samples, findings);
  }

  private OptionalDouble statedRateHz() {
    if (options.rateHz() != null) {
      return OptionalDouble.of(options.rateHz());
    } else if (maker.rateHz() > 0) {
      return OptionalDouble.of(maker.rateHz());
    }
    double inColumn =
        Numbers.parse(cell(head.rows().get(0), columns.first(Role.RATE)), decimalMark);
    return inColumn > 0 ? OptionalDouble.of(inColumn) : head.statedRateHz();
  }

  private void readRows(BufferedReader reader) throws IOException {
    String problem = null;
    int unreadable = 0;
    for (String text = nextRow(reader); text != null; text = nextRow(reader)) {
      if (line < head.firstLine() || TableDialect.isComment(text)) {
        continue;
      }
      List<String> cells = head.dialect().split(text);
      if (cells.stream().allMatch(String::isEmpty) || cells.equals(head.names())) {
        continue;
      }
      if (maker.known() && holdsNoSample(cells)) {
        readEvents(cells);
        continue;
      }
      String found = readSignals(cells);
      if (found == null && problem == null) {
        readEvents(cells);
        rows.endFrame();
        continue;
      }
      problem = problem == null ? found : problem;
      if (found == null || ++unreadable > MOST_TRAILING_LINES || rows.frames() == 0) {
        throw new ImagoException(String.valueOf(problem));
      }
    }
    if (problem != null) {
      findings.warn("the end of the file is cut short or not data, and was left out: " + problem);
    }
  }

  /** Mind Monitor gives an event a row of its own, and OpenBCI's GUI begins with a row of zeros. */
  private boolean holdsNoSample(List<String> cells) {
    if (rows.frames() == 0
        && times != null
        && cell(cells, columns.first(Role.TIME)).matches("0([.,]0*)?")) {
      return Arrays.stream(signalColumns).allMatch(i -> Numbers.eitherMark(cell(cells, i)) == 0);
    }
    return Arrays.stream(signalColumns).allMatch(i -> cell(cells, i).isEmpty());
  }

  /** One line, or several where a quoted cell holds line breaks. */
  private @Nullable String nextRow(BufferedReader reader) throws IOException {
    String text = reader.readLine();
    line++;
    for (int more = 0; text != null && more < MOST_LINES_IN_A_CELL && endsInQuotes(text); more++) {
      String next = reader.readLine();
      if (next == null) {
        break;
      }
      text += " " + next;
      line++;
    }
    return text;
  }

  private boolean endsInQuotes(String text) {
    int first = text.indexOf('"');
    return first >= 0
        && line >= head.firstLine()
        && (first == 0 || text.charAt(first - 1) == head.dialect().separator())
        && text.chars().filter(c -> c == '"').count() % 2 == 1;
  }

  /** Returns what is wrong with the row, or null. */
  private @Nullable String readSignals(List<String> cells) {
    boolean few = cells.size() <= signalColumns[signalColumns.length - 1];
    if (few || cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
      return "line "
          + line
          + " has "
          + cells.size()
          + " cells; expected "
          + columns.size()
          + (few || head.dialect().separator() != ','
              ? ""
              : ". If commas also mark decimals, separate the cells with semicolons");
    }
    if (rows.frames() == rows.capacity()) {
      return "line " + line + " was added while the file was being read";
    }
    for (int i = 0; i < signalColumns.length; i++) {
      String cell = cells.get(signalColumns[i]);
      double value = Numbers.parse(cell, decimalMark);
      if (Double.isNaN(value) && !Numbers.isMissing(cell)) {
        return "line "
            + line
            + " has "
            + FileErrors.quote(cell)
            + " in the column "
            + FileErrors.quote(columns.name(signalColumns[i]))
            + "; expected a number";
      }
      rows.set(i, signals.get(i).value(value));
    }
    String time = cell(cells, columns.first(Role.TIME));
    return times == null || times.add(time)
        ? null
        : "line " + line + " has " + FileErrors.quote(time) + " as its time";
  }

  private void readEvents(List<String> cells) {
    String dates = cell(cells, columns.first(Role.EVENT_DATE));
    String duration = cell(cells, columns.first(Role.EVENT_DURATION));
    for (int i = 0; i < eventColumns.length; i++) {
      String cell = cell(cells, eventColumns[i]);
      if (times != null && !dates.isEmpty() && !maker.known()) {
        events.get(i).addDated(rows.frames(), times.latest(), cell, dates, duration);
      } else {
        events.get(i).add(rows.frames(), cell, duration);
      }
    }
  }

  private static String cell(List<String> cells, int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }
}
