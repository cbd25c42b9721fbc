package org.imagobci.io.simulate;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Labels;

/** A place on a flattened scalp, in steps of the 10-10 system from Cz. */
record Spot(double right, double front) {
  private static final List<String> ROWS =
      List.of("I", "O", "PO", "P", "CP", "C", "FC", "F", "AF", "FP");
  private static final Pattern ELECTRODE = Pattern.compile("([A-Z]+?)(Z|\\d{1,2})");

  static Spot of(String label) {
    Matcher parts = ELECTRODE.matcher(Labels.canonical(label));
    int row = parts.matches() ? ROWS.indexOf(centralName(parts.group(1))) : -1;
    if (row < 0) {
      throw new ImagoException("'" + label + "' is no electrode of the 10-10 system, such as C3.");
    }
    int number = parts.group(2).equals("Z") ? 0 : Integer.parseInt(parts.group(2));
    int column = (number + 1) / 2;
    return new Spot(number % 2 == 1 ? -column : column, row - ROWS.indexOf("C"));
  }

  /** The share of a source at {@code source} that is picked up here. */
  double pickup(Spot source, double spread) {
    double distance = Math.hypot(right - source.right, front - source.front) / spread;
    return Math.pow(1 + distance * distance, -1.5);
  }

  private static String centralName(String row) {
    return switch (row) {
      case "T" -> "C";
      case "FT" -> "FC";
      case "TP" -> "CP";
      default -> row;
    };
  }
}
