package org.imagobci.server.people;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.imagobci.calibration.report.Html;

/** A chart in SVG with one point for each session. The style sheet gives the colours. */
final class SessionChart {
  private static final int HEIGHT = 220;
  private static final int LEFT = 48;
  private static final int TOP = 12;
  private static final int RIGHT = 10;
  private static final int BOTTOM = 40;
  private static final int MOST_LABELS = 10;

  private record Series(String style, String name, double[] values, double[] low, double[] high) {}

  private final int width;
  private final int sessions;
  private final double scale;
  private final String unit;
  private final List<Series> series = new ArrayList<>();
  private double from;
  private double to;

  /**
   * The axis covers at least the given range, and grows to hold the values.
   *
   * @param unit follows each number; with {@code %}, values are shares
   */
  SessionChart(int width, int sessions, double from, double to, String unit) {
    this.width = width;
    this.sessions = sessions;
    this.from = from;
    this.to = to;
    this.unit = unit;
    scale = unit.equals("%") ? 100 : 1;
  }

  /** Adds a curve, which has a gap where a value is NaN. */
  SessionChart line(String style, String name, double[] values) {
    return line(style, name, values, values, values);
  }

  /** Adds a curve with an interval at each point. */
  SessionChart line(String style, String name, double[] values, double[] low, double[] high) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    if (known.length > 0) {
      series.add(new Series(style, name, values, low, high));
      from = Math.min(from, known[0]);
      to = Math.max(to, known[known.length - 1]);
    }
    return this;
  }

  /** A card with the chart and its key; nothing if no session has a value. */
  Html card(String style, String title, String explanation) {
    if (series.isEmpty()) {
      return Html.NOTHING;
    }
    List<Html> parts = new ArrayList<>(axes());
    series.forEach(each -> parts.add(curve(each)));
    List<Html> key =
        series.stream()
            .map(each -> Html.of("<li class=\"%s\"><i></i>%s</li>", each.style, each.name))
            .toList();
    return Html.of(
        "<section class=\"%s\"><h2>%s</h2><p class=\"soft\">%s</p><ul class=\"key\">%s</ul>"
            + "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s, by session\">%s</svg></section>",
        style,
        title,
        explanation,
        series.size() > 1 ? Html.join(key) : Html.NOTHING,
        width,
        HEIGHT,
        title,
        Html.join(parts));
  }

  /** Widens the range to round values, and draws the grid and the labels. */
  private List<Html> axes() {
    double step = roundStep((to - from) / 5);
    long first = (long) Math.floor(from / step + 1e-9);
    long last = (long) Math.ceil(to / step - 1e-9);
    from = first * step;
    to = last * step;
    List<Html> parts = new ArrayList<>();
    for (long i = first; i <= last; i++) {
      double y = y(i * step);
      parts.add(
          Html.of(
              "<path class=\"%s\" d=\"M%d %.1fH%d\"/><text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
              i == 0 ? "zero" : "grid", LEFT, y, width - RIGHT, LEFT - 7, y + 4, label(i * step)));
    }
    int every = (int) Math.max(1, roundStep((double) sessions / MOST_LABELS));
    for (int number = every; number <= sessions; number += every) {
      parts.add(centred(x(number - 1), HEIGHT - BOTTOM + 18, String.valueOf(number)));
    }
    parts.add(centred((LEFT + width - RIGHT) / 2.0, HEIGHT - 4, "Session"));
    return parts;
  }

  private Html curve(Series curve) {
    StringBuilder line = new StringBuilder();
    List<Html> points = new ArrayList<>();
    // Curves stand a little apart, so that their intervals do not hide each other.
    double shift = curve.low == curve.values ? 0 : 4 * series.indexOf(curve) - 2;
    for (int i = 0; i < sessions; i++) {
      double value = curve.values[i];
      if (Double.isFinite(value)) {
        double x = x(i) + shift;
        boolean joined = i > 0 && Double.isFinite(curve.values[i - 1]);
        line.append(String.format(Locale.ROOT, "%s%.1f %.1f", joined ? "L" : "M", x, y(value)));
        if (curve.high[i] > curve.low[i]) {
          points.add(
              Html.of(
                  "<path class=\"interval\" d=\"M%.1f %.1fV%.1f\"/>",
                  x, y(curve.low[i]), y(curve.high[i])));
        }
        points.add(
            Html.of(
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"><title>%s, session %d: %s</title></circle>",
                x, y(value), curve.name, i + 1, label(value)));
      }
    }
    return Html.of(
        "<g class=\"%s\"><path class=\"line\" d=\"%s\"/>%s</g>",
        curve.style, line, Html.join(points));
  }

  /** The least of 1, 2, 5, 10 and so on, at any power of ten, that is as large. */
  private static double roundStep(double rough) {
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    return power * DoubleStream.of(1, 2, 5).filter(n -> n * power >= rough).findFirst().orElse(10);
  }

  private String label(double value) {
    return new BigDecimal(value * scale, new MathContext(value * scale < 100 ? 2 : 3))
            .stripTrailingZeros()
            .toPlainString()
        + unit;
  }

  private double x(int session) {
    return LEFT + (width - LEFT - RIGHT) * (session + 0.5) / sessions;
  }

  private double y(double value) {
    return HEIGHT - BOTTOM - (HEIGHT - TOP - BOTTOM) * (value - from) / (to - from);
  }

  private static Html centred(double x, int y, String text) {
    return Html.of("<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>", x, y, text);
  }
}
