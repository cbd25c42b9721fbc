package org.imagobci.io.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.Units;

/**
 * What the first lines of a table say about it.
 *
 * @param fileName by which some makers' tables are known
 * @param preamble the text above the first row of data, the header included
 * @param names the header's cells; none if there is no header
 * @param units the cells of a row of units under the header; none if there is no such row
 * @param firstLine the line number of the first row of data
 * @param rows the first rows of data
 */
record TableHead(
    TableDialect dialect,
    String fileName,
    String preamble,
    List<String> names,
    List<String> units,
    long firstLine,
    List<List<String>> rows) {
  private static final int MOST_LINES = 1000;
  private static final int MOST_CHARACTERS = 2 * Limits.LINE_CHARACTERS;
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)(?:\\b(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|srate|sfreq|fs|rate)\\b(?:"
              + " ?[(\\[]Hz[)\\]])?[\\s\"=:,;|]{1,9}|\\bTime:(?=[\\d.,]{1,20}Hz))(\\d{1,9}(?:[.,]\\d{1,20})?)(\\s?kHz)?");

  static TableHead read(TextFile file) throws IOException {
    List<String> lines = new ArrayList<>();
    List<Long> lineNumbers = new ArrayList<>();
    try (BufferedReader reader = file.open()) {
      long number = 0;
      int characters = 0;
      String line;
      while (lines.size() < MOST_LINES
          && characters < MOST_CHARACTERS
          && (line = reader.readLine()) != null) {
        number++;
        if (line.chars().anyMatch(c -> c > ' ' && ",;|\"".indexOf(c) < 0)) {
          lines.add(line);
          lineNumbers.add(number);
          characters += line.length();
        }
      }
    }
    TableDialect dialect = TableDialect.detect(lines);
    List<List<String>> cells = lines.stream().map(dialect::split).toList();
    int first = firstRow(lines, cells);
    List<List<String>> rows = new ArrayList<>();
    for (int i = first; i < lines.size(); i++) {
      if (!TableDialect.isComment(lines.get(i))) {
        rows.add(cells.get(i));
      }
    }
    List<String> names = List.of();
    List<String> units = List.of();
    long width = TableDialect.numbers(rows.get(0));
    // A comment is the header only where no plain line is: numpy.savetxt writes one so.
    for (int i = first - 1; i >= 0; i--) {
      boolean comment = TableDialect.isComment(lines.get(i));
      List<String> row =
          comment ? dialect.split(lines.get(i).replaceFirst("^\\s*[#%/]+ *", "")) : cells.get(i);
      if (!comment && units.isEmpty() && i > 0 && isUnits(row)) {
        units = row;
      } else if (2 * TableDialect.filled(row) <= Math.max(width, 2) || statesOnlyRate(row)) {
        continue;
      } else if (!comment) {
        names = row;
        break;
      } else if (i == first - 1 && row.size() == rows.get(0).size()) {
        names = row;
      }
    }
    String preamble = String.join("\n", lines.subList(0, first)).replace('\u00A0', ' ');
    return new TableHead(
        dialect, file.name(), preamble, names, units, lineNumbers.get(first), rows);
  }

  /** The rate that a line such as {@code %Sample Rate = 250 Hz} or OpenViBE's header gives. */
  OptionalDouble statedRateHz() {
    Matcher rate = RATE.matcher(preamble);
    return rate.find()
        ? OptionalDouble.of(Numbers.eitherMark(rate.group(1)) * (rate.group(2) == null ? 1 : 1000))
        : OptionalDouble.empty();
  }

  /** The cells of one column in the first rows. */
  List<String> column(int index) {
    return rows.stream().map(row -> index < row.size() ? row.get(index) : "").toList();
  }

  /** The same as numbers, without the cells that hold none. */
  double[] numbers(int index) {
    return column(index).stream()
        .mapToDouble(Numbers::eitherMark)
        .filter(Double::isFinite)
        .toArray();
  }

  /** Whether a column rises by one on nearly every row. */
  boolean counts(int index) {
    double[] values = numbers(index);
    return IntStream.range(1, values.length).filter(i -> values[i] == values[i - 1] + 1).count()
        > 0.8 * values.length;
  }

  /** The number of columns, without the empty ones that a spreadsheet adds. */
  int width() {
    int width = Limits.atMost(rows.get(0).size(), Limits.CHANNELS, "columns");
    while (width > 1 && column(width - 1).stream().allMatch(String::isEmpty)) {
      width--;
    }
    return width;
  }

  /**
   * The first line that has about as many numbers as the lines in the middle. A marker column that
   * begins later may be missing from it.
   */
  private static int firstRow(List<String> lines, List<List<String>> cells) {
    long[] counts =
        cells.subList(cells.size() / 2, cells.size()).stream()
            .mapToLong(TableDialect::numbers)
            .sorted()
            .toArray();
    long usual = counts[counts.length / 2];
    for (int i = 0; i < lines.size(); i++) {
      List<String> row = cells.get(i);
      long numbers = TableDialect.numbers(row);
      boolean mostly = 2 * numbers > usual || numbers == TableDialect.filled(row);
      boolean unmarked = usual > 3 && numbers == usual - 1 && numbers == row.size();
      if (row.size() > 1
          && (row.size() >= usual || unmarked)
          && numbers > 0
          && mostly
          && !TableDialect.isComment(lines.get(i))
          && !isHeader(row, cells, i)) {
        return i;
      }
    }
    throw TableDialect.notATable();
  }

  /** A header may number its channels: "time,1,2,3", or pandas' "0,1,2,3". */
  private static boolean isHeader(List<String> row, List<List<String>> cells, int index) {
    if (index > 0 && TableDialect.filled(cells.get(index - 1)) >= TableDialect.filled(row)) {
      return false;
    }
    double[] numbers =
        row.stream().mapToDouble(Numbers::eitherMark).filter(Double::isFinite).toArray();
    return numbers.length > 1
        && numbers[0] <= 1
        && IntStream.range(0, numbers.length).allMatch(i -> numbers[i] == Math.abs(numbers[0]) + i);
  }

  private static boolean isUnits(List<String> row) {
    long units =
        row.stream()
            .map(cell -> cell.replaceAll("[()\\[\\]]", ""))
            .filter(cell -> cell.matches("-|m?s|sec") || Units.toMicrovolts(cell).isPresent())
            .count();
    return 2 * units > TableDialect.filled(row);
  }

  private static boolean statesOnlyRate(List<String> row) {
    return !row.get(0).regionMatches(true, 0, "Time:", 0, 5)
        && RATE.matcher(String.join(" ", row)).lookingAt();
  }
}
