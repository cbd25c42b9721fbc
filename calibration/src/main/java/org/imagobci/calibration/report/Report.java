package org.imagobci.calibration.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.Summary;

/** A calibration as one HTML page, which has no script and loads nothing. */
public final class Report {
  private static final int COLOURS = 6;

  private Report() {}

  /** Decodes the recordings once more, for the accuracy over time. */
  public static String html(Calibration calibration) {
    Summary summary = calibration.summary();
    List<Html> cards = new ArrayList<>();
    cards.add(verdict(summary));
    if (!summary.warnings().isEmpty()) {
      cards.add(
          card(
              "whole",
              "Warnings",
              "What was odd about the signal or the files.",
              list(summary.warnings())));
    }
    cards.add(
        card(
            "half",
            "Confusion",
            "Rows are what was cued; columns are the answers. Ranges are 95% intervals.",
            Tables.confusion(summary)));
    cards.add(
        card(
            "half",
            "Candidates compared",
            summary.candidates().isEmpty()
                ? "This decoder had no alternatives to compare. The mark is chance."
                : "Grey bars guided the choice, so the best may be lucky; the last bar never saw"
                    + " it. The mark is chance.",
            Tables.candidates(summary)));
    cards.addAll(signals(calibration));
    cards.add(
        card(
            "whole",
            "Set aside",
            "Such trials are scored, but not learnt from.",
            Tables.rejected(summary)));
    cards.add(
        card(
            "whole",
            "The model",
            "What it reads, and what was chosen.",
            Tables.setup(calibration)));
    return Html.of(
            """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Imago calibration report</title><style>%s</style></head>
            <body><header><p class="brand">Imago</p><h1>Calibration report</h1>
            <p>Decoder <b>%s</b> &middot; %d trials &middot; %d channels &middot; %s</p>
            <p>Made on %s by Imago %s</p></header>
            <main>%s</main></body></html>
            """,
            styleSheet(),
            summary.decoder(),
            summary.trials(),
            summary.channels().size(),
            legends(summary),
            LocalDate.now(ZoneId.systemDefault()),
            Objects.requireNonNullElse(
                Report.class.getPackage().getImplementationVersion(), "(development build)"),
            Html.join(cards))
        .markup();
  }

  /** The style class that gives a class its colour. */
  static String colourOf(int label) {
    return "class" + label % COLOURS;
  }

  static Html legend(int label, String name) {
    return Html.of("<span class=\"legend\"><i class=\"%s\"></i>%s</span>", colourOf(label), name);
  }

  private static Html verdict(Summary summary) {
    String[] headlineAndRest = summary.verdict().split(": ", 2);
    Share right =
        Share.of((int) Math.round(summary.cvAccuracy() * summary.trials()), summary.trials());
    String tone = !summary.aboveChance() ? "bad" : summary.advice().isEmpty() ? "good" : "weak";
    return Html.of(
        """
        <section class="whole verdict %s"><div class="score"><b>%s</b>held-out accuracy<br>95%% interval %s</div>
        <div class="reading"><h2>%s</h2><p>%s</p>
        <div class="bar" style="--value:%.3f;--chance:%.3f;--low:%.3f;--high:%.3f"><i></i><span>chance</span></div>
        <p class="note">Cohen's kappa %.2f, on %s.</p>%s</div></section>\
        """,
        tone,
        Html.percent(summary.cvAccuracy()),
        right.interval(),
        headlineAndRest[0],
        headlineAndRest[1],
        summary.cvAccuracy(),
        summary.chance(),
        right.low(),
        right.high(),
        summary.cvKappa(),
        summary.folds(),
        summary.advice().isEmpty()
            ? Html.NOTHING
            : Html.of("<h3>What to try</h3>%s", list(summary.advice())));
  }

  private static List<Html> signals(Calibration calibration) {
    Summary summary = calibration.summary();
    if (calibration.runs().isEmpty()) {
      return List.of(
          card(
              "whole",
              "Accuracy over time, spectra and scalp maps",
              "These need recordings; ready-made covariances have no time, frequency or electrode"
                  + " names.",
              Html.NOTHING));
    }
    List<Integer> channels = Spectra.channels(calibration);
    PowerMaps power = new PowerMaps(calibration);
    ScalpMaps maps = new ScalpMaps(summary.channels());
    return List.of(
        card(
            "whole",
            "Accuracy over time after the cue",
            "Single held-out windows, with their 95% interval; the trial span is shaded. Accuracy before the cue means that"
                + " the person knew the class sooner, or that something else gives it away.",
            TimeCourse.of(calibration).draw(calibration.model(), summary.chance())),
        card(
            "whole",
            "Spectra by class",
            "Imagining a hand lowers the mu (8\u201313 Hz) and beta (13\u201330 Hz) rhythms on the"
                + " other side of the head.",
            Html.of(
                "<div class=\"figures\">%s</div><p class=\"key\">%s</p>",
                Spectra.draw(calibration, channels), legends(summary))),
        card(
            "whole",
            "Power against rest",
            "A hand's imagery shows as blue at 8\u201330 Hz after the cue, most on the other side of the head: C3 for the right hand, C4 for the left."
                + (power.rested()
                    ? ""
                    : " These runs have too little rest, so their whole signal stands in for it."),
            power.draw(channels)),
        maps.possible()
            ? card(
                "whole",
                "Scalp maps of the patterns",
                "The source that each class quietens most, nose up. Motor imagery peaks near C3, Cz"
                    + " or C4; a peak at the rim points to eyes or muscles.",
                Html.of(
                    "<div class=\"figures heads\">%s</div>%s",
                    maps.draw(calibration.model().rules(), calibration.classMeans()),
                    ColourScale.key("opposite sign", "none", "the peak")))
            : card(
                "whole",
                "Scalp maps of the patterns",
                "These need channels with 10-20 names, such as C3.",
                Html.NOTHING));
  }

  private static Html legends(Summary summary) {
    return Html.join(
        IntStream.range(0, summary.classes().size())
            .mapToObj(k -> legend(k, summary.classes().get(k)))
            .toList());
  }

  private static Html list(List<String> items) {
    return Html.of("<ul>%s</ul>", Html.each("<li>%s</li>", items));
  }

  private static Html card(String width, String title, String note, Html body) {
    return Html.of(
        "<section class=\"%s\"><h2>%s</h2><p class=\"note\">%s</p>%s</section>",
        width, title, note, body);
  }

  private static Html styleSheet() {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new Html(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
