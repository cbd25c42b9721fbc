package org.imagobci.calibration.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.pattern.Electrode;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;

/**
 * For each class, the scalp pattern of the source that its imagery quietens most against the other
 * classes. A pattern is C w for the filter w (Haufe et al. 2014); filters themselves mislead.
 */
final class ScalpMaps {
  private static final int FEWEST_ELECTRODES = 3;
  private static final double FILTER_SHRINKAGE = 0.03;

  /** The drawing's units from Cz to the ring, and to the edge of the head. */
  private static final int RING = 80;

  private static final int HEAD = 104;
  private static final int CELL = 8;

  /** Colour fades out between these distances from the nearest electrode, in rings. */
  private static final double FADE_FROM = 0.3;

  private static final double FADE_TO = 0.6;

  private final List<Integer> channels = new ArrayList<>();
  private final List<Electrode> electrodes = new ArrayList<>();
  private final List<String> labels;

  ScalpMaps(List<String> labels) {
    this.labels = labels;
    for (int channel = 0; channel < labels.size(); channel++) {
      Electrode electrode = Electrode.named(labels.get(channel)).orElse(null);
      if (electrode != null) {
        channels.add(channel);
        electrodes.add(electrode);
      }
    }
  }

  /** Whether most labels say where their electrode sat. */
  boolean possible() {
    return channels.size() >= FEWEST_ELECTRODES && 2 * channels.size() >= labels.size();
  }

  /** Rest quietens no source, so it gets no map. */
  Html draw(TrialRules rules, List<DMatrixRMaj> classMeans) {
    List<String> classes = rules.classes();
    return Html.join(
        IntStream.range(0, classes.size())
            .filter(label -> label != rules.restClass())
            .mapToObj(
                label ->
                    Html.of(
                        "<figure>%s<figcaption>%s</figcaption></figure>",
                        head(pattern(classMeans, label), label, classes.get(label)),
                        Report.legend(label, classes.get(label))))
            .toList());
  }

  /** One value an electrode, scaled so that the largest is 1. */
  double[] pattern(List<DMatrixRMaj> classMeans, int label) {
    DMatrixRMaj all = Spd.arithmeticMean(classMeans);
    DMatrixRMaj loss = CommonOps_DDRM.subtract(all, classMeans.get(label), null);
    DMatrixRMaj filters = Eigen.generalized(loss, Spd.shrink(all, FILTER_SHRINKAGE)).vectors();
    DMatrixRMaj patterns = CommonOps_DDRM.mult(filters, all, null);
    double[] values = channels.stream().mapToDouble(channel -> patterns.get(0, channel)).toArray();
    double peak = 0;
    for (double value : values) {
      peak = Math.abs(value) > Math.abs(peak) ? value : peak;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] /= peak;
    }
    return values;
  }

  private Html head(double[] values, int id, String name) {
    List<Html> cells = new ArrayList<>();
    for (int y = -HEAD - CELL; y <= HEAD; y += CELL) {
      for (int x = -HEAD - CELL; x <= HEAD; x += CELL) {
        double value = at(new Electrode((x + CELL / 2.0) / RING, -(y + CELL / 2.0) / RING), values);
        if (Math.hypot(x, y) < HEAD + 3 * CELL) {
          cells.add(
              Html.of("<path d=\"M%d %dh9v9h-9z\" fill=\"%s\"/>", x, y, ColourScale.of(value)));
        }
      }
    }
    List<Html> dots = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      double x = RING * electrodes.get(i).right();
      double y = -RING * electrodes.get(i).front();
      String label = labels.get(channels.get(i));
      dots.add(
          Html.of(
              "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"1.6\"><title>%s</title></circle>", x, y, label));
      if (values[i] == 1) {
        dots.add(
            Html.of(
                "<text class=\"peak\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>",
                x, y - 5, label));
      }
    }
    return Html.of(
        """
        <svg viewBox="-120 -122 240 234" role="img" aria-label="Scalp pattern of %2$s">
        <clipPath id="head%1$d"><circle r="%3$d"/></clipPath>
        <filter id="smooth%1$d"><feGaussianBlur stdDeviation="4"/></filter>
        <path class="head" d="M-13 -103L0 -119L13 -103M-103 -16c-14 -4 -14 36 0 32M103 -16c14 -4 14 36 0 32"/>
        <g clip-path="url(#head%1$d)"><g filter="url(#smooth%1$d)">%4$s</g></g>
        <circle class="head" r="%3$d"/><g class="electrodes">%5$s</g></svg>\
        """,
        id, name, HEAD, Html.join(cells), Html.join(dots));
  }

  /** Inverse-distance weighting, which never overshoots. */
  private double at(Electrode point, double[] values) {
    double sum = 0;
    double total = 0;
    double nearest = Double.MAX_VALUE;
    for (int i = 0; i < values.length; i++) {
      double distance = point.distance(electrodes.get(i));
      double weight = Math.pow(distance * distance + 0.05, -3);
      sum += weight * values[i];
      total += weight;
      nearest = Math.min(nearest, distance);
    }
    return sum / total * Math.max(0, Math.min(1, (FADE_TO - nearest) / (FADE_TO - FADE_FROM)));
  }
}
