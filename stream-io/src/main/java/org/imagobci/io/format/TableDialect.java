package org.imagobci.io.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.imagobci.core.ImagoException;

/** How a table's lines divide into cells. A space as separator stands for any run of spaces. */
record TableDialect(char separator) {
  /** In the order that settles a tie. */
  private static final String SEPARATORS = "\t;|, ";

  private static final double LEAST_NUMERIC_SHARE = 0.25;
  private static final Pattern COMMENT =
      Pattern.compile("\\s*\"?(%|#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\\?|##+[,;\\t]-?\\d)|//)");

  /** The separator that leaves the largest share of the last lines' cells as numbers. */
  static TableDialect detect(List<String> lines) {
    TableDialect best = null;
    List<String> last = lines.subList(lines.size() / 2, lines.size());
    double bestShare = LEAST_NUMERIC_SHARE * last.size();
    for (char separator : SEPARATORS.toCharArray()) {
      TableDialect dialect = new TableDialect(separator);
      double share = 0;
      for (String line : last) {
        List<String> cells = dialect.split(line);
        if (cells.size() > 1) {
          share += numbers(cells) / (double) Math.max(filled(cells), 1);
        }
      }
      if (share > bestShare * 1.001) {
        best = dialect;
        bestShare = share;
      }
    }
    if (best == null) {
      throw notATable();
    }
    return best;
  }

  static ImagoException notATable() {
    return new ImagoException(
        "not a recording that Imago reads: it is text, but has no rows of numbers");
  }

  static boolean isComment(String line) {
    return COMMENT.matcher(line).lookingAt();
  }

  static long numbers(List<String> cells) {
    return cells.stream().filter(cell -> !Double.isNaN(Numbers.eitherMark(cell))).count();
  }

  static long filled(List<String> cells) {
    return cells.stream().filter(cell -> !Numbers.isMissing(cell)).count();
  }

  /**
   * The decimal mark of these cells. One such as 1,234 could be either, and is no evidence.
   *
   * @throws ImagoException if the cells disagree, or all that have a comma are of that kind
   */
  char decimalMark(List<String> cells) {
    String point = "";
    String comma = "";
    String unsure = "";
    for (String cell : cells) {
      int at = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
      if (at < 0 || Double.isNaN(Numbers.eitherMark(cell))) {
        continue;
      }
      boolean both = cell.indexOf('.') >= 0 && cell.indexOf(',') >= 0;
      if (!both && Numbers.startsGroup(cell, at)) {
        unsure = cell.charAt(at) == ',' ? cell : unsure;
      } else if (cell.charAt(at) == '.') {
        point = cell;
      } else {
        comma = cell;
      }
    }
    if (!point.isEmpty() && !comma.isEmpty()) {
      throw new ImagoException(
          "it mixes decimal marks, as in " + point + " and " + comma + "; use one throughout");
    }
    if (point.isEmpty() && comma.isEmpty() && !unsure.isEmpty()) {
      throw new ImagoException(
          "the comma in "
              + unsure
              + " may mark decimals or thousands; save it with decimal points and no grouping");
    }
    return comma.isEmpty() ? '.' : ',';
  }

  /** The cells without their padding. Lines with no quotes, nearly all, are split directly. */
  List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    if (line.indexOf('"') < 0 || !splitQuoted(line, cells)) {
      for (int from = 0; from <= line.length(); ) {
        int to = line.indexOf(separator, from);
        to = to < 0 ? line.length() : to;
        cells.add(trim(line.substring(from, to)));
        from = to + 1;
      }
    }
    if (separator == ' ') {
      cells.removeIf(String::isEmpty);
    }
    return cells;
  }

  private boolean splitQuoted(String line, List<String> cells) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(separator > ' ')
            .get();
    try (CSVParser parser = CSVParser.parse(line, format)) {
      parser.stream().limit(1).forEach(record -> record.forEach(cell -> cells.add(trim(cell))));
      return true;
    } catch (IOException | UncheckedIOException strayQuote) {
      return false;
    }
  }

  /** Spreadsheets also leave no-break spaces, zero-width spaces and stray byte-order marks. */
  private static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
  }
}
