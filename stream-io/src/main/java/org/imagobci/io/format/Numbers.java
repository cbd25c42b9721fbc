package org.imagobci.io.format;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Set;
import org.imagobci.core.ImagoException;

/** Numbers as files spell them. */
final class Numbers {
  private static final Set<String> MISSING =
      Set.of(
          "",
          "nan",
          "-nan",
          "na",
          "n/a",
          "#n/a",
          "null",
          "none",
          "inf",
          "-inf",
          "+inf",
          "infinity",
          "-infinity");
  private static final int EXACT_DIGITS = 18;
  private static final int MAX_CHARACTERS = 400;
  private static final double[] POWERS_OF_TEN = new double[EXACT_DIGITS + 1];

  static {
    for (int i = 0; i < POWERS_OF_TEN.length; i++) {
      POWERS_OF_TEN[i] = Math.pow(10, i);
    }
  }

  private Numbers() {}

  /** A header's number, with either decimal mark. */
  static double required(String text, String what) {
    double value = eitherMark(text.strip());
    if (Double.isNaN(value)) {
      throw new ImagoException(what + " is " + FileErrors.quote(text) + "; expected a number");
    }
    return value;
  }

  /** The value with either decimal mark, or NaN. */
  static double eitherMark(String text) {
    return parse(text, text.lastIndexOf(',') > text.lastIndexOf('.') ? ',' : '.');
  }

  /**
   * The value, or NaN if the text is no finite number. Plain decimals, of which a long recording
   * has hundreds of millions, take a short cut that is good to the last bit or two of a double.
   */
  static double parse(String text, char decimalMark) {
    boolean negative = text.startsWith("-");
    long mantissa = 0;
    int digits = 0;
    int mark = -1;
    for (int i = negative ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9' && digits < EXACT_DIGITS) {
        mantissa = 10 * mantissa + (c - '0');
        digits++;
      } else if (c == decimalMark && mark < 0) {
        mark = digits;
      } else {
        return parseInFull(text, decimalMark);
      }
    }
    if (digits == 0 || (mark == digits && decimalMark == ',')) {
      return Double.NaN;
    }
    double value = mark < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - mark];
    return negative ? -value : value;
  }

  /** Also takes exponents, a typographic minus and digits grouped in threes. */
  private static double parseInFull(String text, char decimalMark) {
    if (text.length() > MAX_CHARACTERS) {
      return Double.NaN;
    }
    StringBuilder plain = new StringBuilder(text.length());
    boolean fraction = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == decimalMark) {
        plain.append('.');
        fraction = true;
      } else if (isDigit(text, i) || "+-eE\u2212".indexOf(c) >= 0) {
        plain.append(c == '\u2212' ? '-' : c);
      } else if (fraction || ",.' \u00A0\u202F\u2019".indexOf(c) < 0 || !startsGroup(text, i)) {
        return Double.NaN;
      }
    }
    try {
      double value = Double.parseDouble(plain.toString());
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  /** Whether one to three digits, not a lone zero, come before this mark and three follow it. */
  static boolean startsGroup(String text, int mark) {
    int before = 0;
    while (isDigit(text, mark - before - 1)) {
      before++;
    }
    int after = 0;
    while (isDigit(text, mark + after + 1)) {
      after++;
    }
    return after == 3 && before >= 1 && before <= 3 && (before > 1 || text.charAt(mark - 1) != '0');
  }

  private static boolean isDigit(String text, int i) {
    return i >= 0 && i < text.length() && text.charAt(i) >= '0' && text.charAt(i) <= '9';
  }

  /** Whether the text is a usual way to say that there is no value. */
  static boolean isMissing(String text) {
    return MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** A finite number without exponent or trailing zeros: 769.0 is "769". */
  static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** A figure for a message, to two decimals. */
  static String rounded(double value) {
    return plain(Math.round(value * 100) / 100.0);
  }
}
