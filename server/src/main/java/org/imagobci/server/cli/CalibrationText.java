package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import org.imagobci.calibration.calibrate.Summary;
import org.jspecify.annotations.Nullable;

/** A calibration's result, for the terminal. */
final class CalibrationText {
  private static final int TRIALS_SHOWN = 10;

  private CalibrationText() {}

  /** Beside JSON, which people do not read, a score at chance is a warning too. */
  static void warn(PrintWriter err, Summary summary, boolean besideJson) {
    summary.warnings().forEach(warning -> line(err, "Warning: " + warning));
    if (besideJson && !summary.aboveChance()) {
      line(err, "Warning: " + summary.verdict());
    }
    err.flush();
  }

  static void print(PrintWriter out, Summary summary, Path model, @Nullable Path report) {
    row(out, "Decoder", summary.decoder());
    if (!summary.choices().isEmpty()) {
      row(
          out,
          "Chosen",
          summary.choices().entrySet().stream()
              .map(choice -> choice.getKey() + ": " + choice.getValue())
              .collect(Collectors.joining("\n" + " ".repeat(11))));
    }
    row(out, "Classes", String.join(", ", summary.classes()));
    row(out, "Data", summary.trials() + " trials, " + summary.channels().size() + " channels");
    summary
        .rejectedChannels()
        .forEach(each -> row(out, "Set aside", "channel " + each.label() + ": " + each.reason()));
    summary.rejectedTrials().stream()
        .limit(TRIALS_SHOWN)
        .forEach(
            each ->
                row(
                    out,
                    "Set aside",
                    "trial " + each.trial() + " of " + each.file() + ": " + each.reason()));
    int unlisted = summary.rejectedTrials().size() - TRIALS_SHOWN;
    if (unlisted > 0) {
      row(out, "Set aside", unlisted + " more trials, which --json and --report list");
    }
    row(
        out,
        "Accuracy",
        String.format(
            Locale.ROOT,
            "%.3f, kappa %.3f, on %s",
            summary.cvAccuracy(),
            summary.cvKappa(),
            summary.folds()));
    row(out, "Model", model.toString());
    if (report != null) {
      row(out, "Report", report.toString());
    }
    out.println();
    line(out, summary.verdict());
    summary.advice().forEach(advice -> line(out, "- " + advice));
    out.flush();
  }

  private static void row(PrintWriter out, String name, String value) {
    line(out, String.format(Locale.ROOT, "%-10s %s", name, value));
  }

  private static void line(PrintWriter out, String text) {
    Terminal.plain(text).lines().forEach(out::println);
  }
}
