package org.imagobci.io.format;

import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.function.Consumer;
import org.imagobci.core.ImagoException;

/**
 * The bare numbers of a BrainVision or Curry data file saved as text. It is read value by value,
 * since one line may hold a whole channel.
 */
final class TextMatrix {
  private static final int MAX_VALUE_CHARACTERS = 1000;

  private final TextFile file;
  private final int skippedLines;
  private final int skippedColumns;
  private final char decimalMark;
  private long line;
  private long values;

  TextMatrix(TextFile file, int skippedLines, int skippedColumns, char decimalMark) {
    this.file = file;
    this.skippedLines = skippedLines;
    this.skippedColumns = skippedColumns;
    this.decimalMark = decimalMark;
  }

  float[][] read(List<StoredChannel> signals, boolean vectorised, Findings findings)
      throws IOException {
    int width = signals.size();
    scan(width, vectorised, text -> {});
    if (values % width != 0) {
      if (vectorised) {
        throw new ImagoException("its data are cut short: the channels differ in length");
      }
      findings.cutShort("its last samples are incomplete");
    }
    float[][] rows = Limits.rows(width, values / width);
    int length = rows[0].length;
    scan(
        width,
        vectorised,
        text -> {
          if (values < (long) width * length) {
            int channel = (int) (vectorised ? values / length : values % width);
            int sample = (int) (vectorised ? values % length : values / width);
            rows[channel][sample] = signals.get(channel).value(number(text.toString()));
          }
        });
    return rows;
  }

  private double number(String text) {
    double value = Numbers.parse(text, decimalMark);
    if (Double.isNaN(value) && !Numbers.isMissing(text)) {
      throw new ImagoException(
          "line " + line + " of its data has " + FileErrors.quote(text) + "; expected a number");
    }
    return value;
  }

  private void scan(int width, boolean vectorised, Consumer<StringBuilder> each)
      throws IOException {
    line = 1;
    values = 0;
    long column = 0;
    long firstLength = 0;
    char previous = 0;
    StringBuilder text = new StringBuilder();
    char[] block = new char[1 << 16];
    try (Reader reader = file.open()) {
      for (boolean last = false; !last; ) {
        int count = reader.read(block);
        if (count < 0) {
          last = true;
          block[0] = ' ';
          count = 1;
        }
        for (int i = 0; i < count; i++) {
          char c = block[i];
          if (c > ' ' && c != ';' && (c != ',' || decimalMark == ',')) {
            Limits.atMost(text.append(c).length(), MAX_VALUE_CHARACTERS, "characters in a value");
          } else if (!text.isEmpty()) {
            if (line > skippedLines && column++ >= skippedColumns) {
              each.accept(text);
              values++;
            }
            text.setLength(0);
          }
          if (c == '\r' || (c == '\n' && previous != '\r')) {
            firstLength = firstLength == 0 ? values : firstLength;
            checkLine(column - skippedColumns, vectorised ? firstLength : width);
            line++;
            column = 0;
          }
          previous = c;
        }
      }
    }
  }

  /** One value too few would move every later one to another channel. */
  private void checkLine(long found, long expected) {
    if (found > 0 && found != expected) {
      throw new ImagoException(
          "line " + line + " of its data has " + found + " values; expected " + expected);
    }
  }
}
