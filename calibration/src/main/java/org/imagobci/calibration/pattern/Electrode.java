package org.imagobci.calibration.pattern;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imagobci.io.amplifier.Labels;

/**
 * Where an electrode of the 10-10 system lies on a head seen from above, nose forward. Cz is the
 * origin, and the ring through Fpz, T7, Oz and T8 has radius 1.
 */
public record Electrode(double right, double front) {
  private static final Pattern NAME = Pattern.compile("([A-Z]{1,2}?)(Z|10|[1-9])");

  /** Steps of 10% from the central row towards the nose. */
  private static final Map<String, Integer> ROWS =
      Map.ofEntries(
          Map.entry("FP", 4),
          Map.entry("AF", 3),
          Map.entry("F", 2),
          Map.entry("FC", 1),
          Map.entry("FT", 1),
          Map.entry("C", 0),
          Map.entry("T", 0),
          Map.entry("CP", -1),
          Map.entry("TP", -1),
          Map.entry("P", -2),
          Map.entry("PO", -3),
          Map.entry("O", -4),
          Map.entry("I", -5));

  /** Empty unless the label is a 10-10 name. */
  public static Optional<Electrode> named(String label) {
    Matcher name = NAME.matcher(Labels.canonical(label));
    Integer row = name.matches() ? ROWS.get(name.group(1)) : null;
    if (row == null) {
      return Optional.empty();
    }
    if (name.group(2).equals("Z")) {
      return Optional.of(new Electrode(0, row / 4.0));
    }
    int number = Integer.parseInt(name.group(2));
    int side = number % 2 == 0 ? 1 : -1;
    double outwards = (number + 1) / 2 / 4.0;
    // A row runs from the midline to the ring, which it meets 18 degrees on from the last row.
    double angle = Math.toRadians(18 * Math.max(-4, row));
    if (Math.abs(row) >= 4 || outwards >= 1) {
      double radius = Math.max(outwards, Math.max(1, Math.abs(row) / 4.0));
      return Optional.of(new Electrode(side * radius * Math.cos(angle), radius * Math.sin(angle)));
    }
    double bend = outwards * outwards * (Math.sin(angle) - row / 4.0);
    return Optional.of(new Electrode(side * outwards * Math.cos(angle), row / 4.0 + bend));
  }

  /** Whether it lies over a hand's area, as C3 and its neighbours do. */
  boolean overHand() {
    return distance(new Electrode(Math.copySign(0.5, right), 0)) < 0.4;
  }

  /** Whether it lies on the outer ring or beyond. */
  boolean atRim() {
    return Math.hypot(right, front) > 0.95;
  }

  public double distance(Electrode other) {
    return Math.hypot(right - other.right, front - other.front);
  }
}
