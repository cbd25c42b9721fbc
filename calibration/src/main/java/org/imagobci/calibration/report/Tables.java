package org.imagobci.calibration.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.Summary;
import org.imagobci.core.decode.Model;

/** The parts of the report that are tables. */
final class Tables {
  private Tables() {}

  static Html confusion(Summary summary) {
    List<Html> rows = new ArrayList<>();
    for (int truth = 0; truth < summary.classes().size(); truth++) {
      int[] counts = summary.confusion()[truth];
      double trials = Math.max(1, Arrays.stream(counts).sum());
      List<Html> cells =
          Arrays.stream(counts)
              .mapToObj(
                  count ->
                      Html.of(
                          "<td class=\"%s\" style=\"--share:%.2f\">%d</td>",
                          count > 0.6 * trials ? "deep" : "pale", count / trials, count))
              .toList();
      rows.add(
          Html.of(
              "<tr><th scope=\"row\">%s</th>%s<th>%s<small>%s</small></th></tr>",
              summary.classes().get(truth),
              Html.join(cells),
              Html.percent(counts[truth] / trials),
              Share.of(counts[truth], Arrays.stream(counts).sum()).interval()));
    }
    return Html.of(
        "<table class=\"confusion\"><tr><th></th>%s<th>correct</th></tr>%s</table>",
        Html.each("<th scope=\"col\">%s</th>", summary.classes()), Html.join(rows));
  }

  static Html candidates(Summary summary) {
    List<Html> rows = new ArrayList<>();
    summary
        .candidates()
        .forEach((name, accuracy) -> rows.add(bar("", name, accuracy, summary.chance())));
    rows.add(
        bar("final", summary.decoder() + ", held out", summary.cvAccuracy(), summary.chance()));
    return Html.of("<table class=\"bars\">%s</table>", Html.join(rows));
  }

  static Html rejected(Summary summary) {
    Stream<Html> channels =
        summary.rejectedChannels().stream()
            .map(each -> row("Channel " + each.label(), each.reason()));
    Stream<Html> trials =
        summary.rejectedTrials().stream().map(each -> row(where(each), each.reason()));
    List<Html> rows = Stream.concat(channels, trials).toList();
    return rows.isEmpty() ? Html.of("<p>No channel and no trial was set aside.</p>") : facts(rows);
  }

  static Html setup(Calibration calibration) {
    Model model = calibration.model();
    Summary summary = calibration.summary();
    List<Html> rows = new ArrayList<>();
    rows.add(row("Files", String.join(", ", calibration.sources())));
    rows.add(
        row(
            "Cue codes",
            model.rules().codes().entrySet().stream()
                .map(cue -> cue.getValue() + " = " + cue.getKey())
                .collect(Collectors.joining(", "))));
    rows.add(row("Channels", String.join(", ", summary.channels())));
    if (model.decodesSignals()) {
      rows.add(row("Rate", Chart.plain(model.montage().rateHz()) + " Hz"));
      rows.add(
          row(
              "Bands",
              model.layout().bands().stream()
                  .map(band -> range(band.lowHz(), band.highHz()))
                  .collect(Collectors.joining(", ", "", " Hz"))));
      rows.add(
          row(
              "Window",
              String.format(
                  Locale.ROOT,
                  "%.2f s, every %.0f ms",
                  model.windowSeconds(),
                  1000 * model.hopSeconds())));
      rows.add(
          row(
              "Trial span",
              range(model.rules().fromSeconds(), model.rules().toSeconds()) + " s after the cue"));
      rows.add(
          row(
              "False commands",
              "thresholds set for "
                  + Chart.plain(model.safeguards().falsePerMinute())
                  + " a minute"));
    }
    summary.choices().forEach((name, value) -> rows.add(row(name, value)));
    return facts(rows);
  }

  private static Html bar(String style, String name, double accuracy, double chance) {
    return Html.of(
        "<tr class=\"%s\"><th scope=\"row\">%s</th><td><div class=\"bar\""
            + " style=\"--value:%.3f;--chance:%.3f\"></div></td><td>%s</td></tr>",
        style, name, accuracy, chance, Html.percent(accuracy));
  }

  private static String where(Summary.RejectedTrial trial) {
    Double onset = trial.onset();
    String time = onset == null ? "" : String.format(Locale.ROOT, ", at %.1f s", onset);
    return trial.file() + ", trial " + trial.trial() + " (" + trial.label() + time + ")";
  }

  private static String range(double from, double to) {
    return Chart.plain(from) + "\u2013" + Chart.plain(to);
  }

  private static Html row(String name, String value) {
    return Html.of("<tr><th scope=\"row\">%s</th><td>%s</td></tr>", name, value);
  }

  private static Html facts(List<Html> rows) {
    return Html.of("<table class=\"facts\">%s</table>", Html.join(rows));
  }
}
