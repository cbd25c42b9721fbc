package org.imagobci.calibration.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A chart in SVG. The style sheet gives the colours. */
final class Chart {
  /** A range of values, and what they are. */
  record Axis(String title, double from, double to) {
    double share(double value) {
      return (value - from) / (to - from);
    }

    /** Round values, about five of them. */
    List<Double> ticks() {
      double rough = (to - from) / 6;
      double power = Math.pow(10, Math.floor(Math.log10(rough)));
      double step =
          power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
      List<Double> ticks = new ArrayList<>();
      for (long i = (long) Math.ceil(from / step); i * step <= to + 1e-9; i++) {
        ticks.add(i * step);
      }
      return ticks;
    }
  }

  private static final int LEFT = 46;
  private static final int TOP = 10;
  private static final int RIGHT = 12;
  private static final int BOTTOM = 40;

  private final int width;
  private final int height;
  private final Axis across;
  private final Axis up;
  private final List<Html> parts = new ArrayList<>();

  Chart(int width, int height, Axis across, Axis up) {
    this.width = width;
    this.height = height;
    this.across = across;
    this.up = up;
    for (double tick : up.ticks()) {
      parts.add(Html.of("<path class=\"grid\" d=\"M%d %.1fH%d\"/>", LEFT, y(tick), width - RIGHT));
      parts.add(
          Html.of(
              "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
              LEFT - 7, y(tick) + 4, plain(tick)));
    }
    across.ticks().forEach(tick -> parts.add(centred(x(tick), height - BOTTOM + 16, plain(tick))));
    parts.add(centred((LEFT + width - RIGHT) / 2.0, height - 5, across.title));
    parts.add(
        Html.of(
            "<g transform=\"rotate(-90)\">%s</g>",
            centred(-(TOP + height - BOTTOM) / 2.0, 12, up.title)));
  }

  /** Shades a stretch of the horizontal axis. */
  Chart shade(double from, double to) {
    double left = x(Math.max(from, across.from));
    double right = x(Math.min(to, across.to));
    parts.add(
        0,
        Html.of(
            "<rect class=\"shade\" x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\"/>",
            left, TOP, Math.max(0, right - left), height - TOP - BOTTOM));
    return this;
  }

  /** Draws a labelled horizontal line. */
  Chart level(double value, String label) {
    parts.add(Html.of("<path class=\"level\" d=\"M%d %.1fH%d\"/>", LEFT, y(value), width - RIGHT));
    parts.add(
        Html.of(
            "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
            width - RIGHT - 6, y(value) + 15, label));
    return this;
  }

  /** Draws a vertical line. */
  Chart moment(double value) {
    parts.add(Html.of("<path class=\"level\" d=\"M%.1f %dV%d\"/>", x(value), TOP, height - BOTTOM));
    return this;
  }

  /** Fills a rectangle. */
  Chart cell(double left, double right, double bottom, double top, String colour) {
    parts.add(
        Html.of(
            "<path class=\"cell\" d=\"M%.1f %.1fH%.1fV%.1fH%1$.1fz\" fill=\"%s\"/>",
            x(left), y(top), x(right), y(bottom), colour));
    return this;
  }

  /** Fills the room between two curves. */
  Chart band(double[] xs, double[] lows, double[] highs) {
    List<String> outline = new ArrayList<>(points(xs, highs));
    Collections.reverse(outline);
    outline.addAll(points(xs, lows));
    parts.add(Html.of("<polygon class=\"band\" points=\"%s\"/>", String.join(" ", outline)));
    return this;
  }

  /** Draws a curve in the colour of a style class, leaving out values that are not finite. */
  Chart line(double[] xs, double[] ys, String style) {
    parts.add(
        Html.of("<polyline class=\"%s\" points=\"%s\"/>", style, String.join(" ", points(xs, ys))));
    return this;
  }

  Html draw(String description) {
    return Html.of(
        "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">%s</svg>",
        width, height, description, Html.join(parts));
  }

  private List<String> points(double[] xs, double[] ys) {
    return IntStream.range(0, xs.length)
        .filter(i -> Double.isFinite(ys[i]))
        .mapToObj(i -> String.format(Locale.ROOT, "%.1f,%.1f", x(xs[i]), y(ys[i])))
        .toList();
  }

  private double x(double value) {
    return LEFT + (width - LEFT - RIGHT) * across.share(value);
  }

  private double y(double value) {
    return height - BOTTOM - (height - TOP - BOTTOM) * up.share(value);
  }

  private static Html centred(double x, double y, String text) {
    return Html.of("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>", x, y, text);
  }

  /** At most six digits, and no trailing zeros. */
  static String plain(double value) {
    return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
