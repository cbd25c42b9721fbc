package org.imagobci.calibration.report;

import java.util.Locale;

/** From blue at −1 through white to red at 1. */
final class ColourScale {
  private ColourScale() {}

  /** Values beyond the ends get the ends' colours. */
  static String of(double value) {
    int[] full = value < 0 ? new int[] {33, 102, 172} : new int[] {203, 45, 50};
    double depth = Math.min(1, Math.abs(value));
    StringBuilder colour = new StringBuilder("#");
    for (int part : full) {
      colour.append(String.format(Locale.ROOT, "%02x", Math.round(255 + depth * (part - 255))));
    }
    return colour.toString();
  }

  /** The scale itself, with what its ends and its middle stand for. */
  static Html key(String lowest, String middle, String highest) {
    return Html.of(
        """
        <div class="scale"><i style="background:linear-gradient(to right,%s,%s,%s)"></i>
        <span>%s</span><span>%s</span><span>%s</span></div>\
        """,
        of(-1), of(0), of(1), lowest, middle, highest);
  }
}
