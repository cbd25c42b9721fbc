package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;

/** One of the tables that BIDS keeps with a recording, also after a spreadsheet has saved it. */
final class BidsTable {
  private static final Pattern RECORDING = Pattern.compile("(?i)(.+)_eeg\\.[a-z.]+");
  private static final Pattern QUOTED =
      Pattern.compile("(?<=[\\t;,|\\n])\"[^\"]{0,1000}+\"(?=[\\t;,|\\n]|$)");
  private static final String SEPARATORS = "\t;,| ";
  private static final int MOST_LINES_BEFORE_HEADER = 20;

  /** The folders eeg, session and subject lie below the data set's own. */
  private static final int MOST_FOLDERS_UP = 3;

  private final List<String> names;
  private final List<List<String>> rows;
  private final Optional<String> warning;

  private BidsTable(List<String> names, List<List<String>> rows, Optional<String> warning) {
    this.names = names;
    this.rows = rows;
    this.warning = warning;
  }

  /**
   * The table of this kind, such as {@code events}, that applies to a recording. By BIDS's rule of
   * inheritance it may leave out parts of the recording's name, and lie higher up in the data set.
   */
  static Optional<Path> find(Path recording, String kind) throws IOException {
    Matcher name = RECORDING.matcher(Companions.name(recording));
    if (!name.matches()) {
      return Optional.empty();
    }
    List<String> parts = new ArrayList<>(parts(name.group(1)));
    parts.add(kind + ".tsv");
    for (Path folder : folders(recording)) {
      List<Path> fitting = new ArrayList<>();
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
        for (Path entry : entries) {
          List<String> own = parts(Companions.name(entry));
          if (own.size() > 1 && own.contains(kind + ".tsv") && parts.containsAll(own)) {
            fitting.add(entry);
          }
        }
      }
      if (!fitting.isEmpty()) {
        return fitting.stream().max(Comparator.comparingInt(each -> each.toString().length()));
      }
    }
    return Optional.empty();
  }

  /** Reads a table whose header has this column. */
  static BidsTable read(Path path, String key) throws IOException {
    TextFile file = TextFile.detect(path);
    // A quoted cell may hold line breaks.
    String text =
        QUOTED
            .matcher(Normalizer.normalize(file.text(), Normalizer.Form.NFC))
            .replaceAll(cell -> Matcher.quoteReplacement(cell.group().replace('\n', ' ')));
    List<String> lines = text.lines().limit(Limits.EVENTS + 1L).toList();
    Limits.atMost(lines.size(), Limits.EVENTS, "lines");
    for (int i = 0; i < Math.min(lines.size(), MOST_LINES_BEFORE_HEADER); i++) {
      for (char separator : SEPARATORS.toCharArray()) {
        TableDialect dialect = new TableDialect(separator);
        List<String> names = dialect.split(lines.get(i)).stream().map(BidsTable::heading).toList();
        if (names.size() > 1 && names.contains(key) && !TableDialect.isComment(lines.get(i))) {
          return new BidsTable(
              names, rows(lines.subList(i + 1, lines.size()), dialect, names), file.warning());
        }
      }
    }
    throw new ImagoException("its first line must name the columns, one of them \"" + key + "\"");
  }

  Optional<String> warning() {
    return warning;
  }

  List<String> names() {
    return names;
  }

  int size() {
    return rows.size();
  }

  /** A column's cells. They are empty where there is no value, or no such column. */
  List<String> texts(String name) {
    int column = names.indexOf(heading(name));
    return rows.stream()
        .map(row -> column >= 0 && column < row.size() ? row.get(column) : "")
        .map(cell -> cell.matches("(?i)#?n/a|nan|-") ? "" : cell)
        .toList();
  }

  /**
   * A column of seconds; NaN where there is no value. Where 1,250 reads either way, the comma marks
   * decimals, unless only thousands keep the column in order.
   */
  double[] seconds(String name) {
    List<String> cells = texts(name);
    boolean commas = cells.stream().anyMatch(cell -> cell.contains(","));
    double[] likely = numbers(cells, commas ? ',' : '.');
    double[] other = numbers(cells, commas ? '.' : ',');
    int unread = firstUnread(cells, likely);
    if (firstUnread(cells, other) < 0
        && (unread >= 0 || (commas && rises(other) && !rises(likely)))) {
      return other;
    }
    if (unread >= 0) {
      throw new ImagoException(
          "row %s has %s as its %s; expected seconds, with one decimal mark throughout"
              .formatted(unread + 1, FileErrors.quote(cells.get(unread)), name));
    }
    return likely;
  }

  private static List<List<String>> rows(
      List<String> lines, TableDialect dialect, List<String> names) {
    List<List<String>> rows = new ArrayList<>();
    for (String line : lines) {
      List<String> cells = dialect.split(line);
      if (TableDialect.isComment(line)
          || cells.stream().allMatch(String::isEmpty)
          || (cells.size() == names.size()
              && cells.stream().map(BidsTable::heading).toList().equals(names))) {
        continue;
      }
      if (cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw new ImagoException(
            "row %s has %s cells, and the header %s; separate the cells with tabs"
                .formatted(rows.size() + 1, cells.size(), names.size()));
      }
      rows.add(cells);
    }
    return rows;
  }

  /** "Trial Type" as BIDS spells it, and "Onset (s)" without its unit. */
  static String heading(String cell) {
    return cell.toLowerCase(Locale.ROOT)
        .replaceFirst(" ?[(\\[]s(ec)?[)\\]]$", "")
        .replace(' ', '_');
  }

  private static double[] numbers(List<String> cells, char decimalMark) {
    return cells.stream().mapToDouble(cell -> Numbers.parse(cell, decimalMark)).toArray();
  }

  private static int firstUnread(List<String> cells, double[] values) {
    return IntStream.range(0, values.length)
        .filter(i -> Double.isNaN(values[i]) && !cells.get(i).isEmpty())
        .findFirst()
        .orElse(-1);
  }

  private static boolean rises(double[] values) {
    return IntStream.range(1, values.length).noneMatch(i -> values[i] < values[i - 1]);
  }

  /** The recording's folder, and those above it as far as the data set's own if there is one. */
  private static List<Path> folders(Path recording) {
    List<Path> folders = new ArrayList<>();
    Path folder = recording.toAbsolutePath().normalize().getParent();
    for (; folder != null && folders.size() <= MOST_FOLDERS_UP; folder = folder.getParent()) {
      folders.add(folder);
      if (Files.exists(folder.resolve("dataset_description.json"))) {
        return folders;
      }
    }
    return folders.subList(0, 1);
  }

  private static List<String> parts(String name) {
    return List.of(name.toLowerCase(Locale.ROOT).split("_"));
  }
}
