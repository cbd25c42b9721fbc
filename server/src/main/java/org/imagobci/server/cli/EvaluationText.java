package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.imagobci.calibration.evaluate.Evaluation;

/** An evaluation, for people to read. */
final class EvaluationText {
  private EvaluationText() {}

  static void print(PrintWriter out, Evaluation result) {
    if (result.trials() > 0) {
      line(out, "Trials", "%d", result.trials());
      line(
          out,
          "Accuracy",
          "%.3f (balanced %.3f; kappa %.3f; single windows %.3f)",
          result.accuracy(),
          result.balancedAccuracy(),
          result.kappa(),
          result.windowAccuracy());
      line(
          out,
          "Against chance",
          "p = %.2g, %s",
          result.pValue(),
          result.pValue() < 0.05 ? "better than chance" : "NOT better than chance");
    }
    Evaluation.Commands commands = result.commands();
    if (commands.hitRate() != null) {
      line(
          out,
          "Commands",
          "%d hits, %d wrong, %d missed; %.1f bits a minute",
          commands.hits(),
          commands.wrong(),
          commands.misses(),
          Objects.requireNonNullElse(commands.itrBitsPerMinute(), 0.0));
    }
    if (commands.timeToCommandS() != null) {
      line(out, "Time to command", "%.2f s (median)", commands.timeToCommandS());
    }
    if (commands.falsePerMinute() != null) {
      line(
          out,
          "False commands",
          "%.2f a minute (%d in %.1f minutes of rest)",
          commands.falsePerMinute(),
          commands.falseCommands(),
          commands.restMinutes());
      line(out, "Gated windows", "%.1f%%", 100 * result.gatedShare());
    }
    if (result.rollbacks() > 0) {
      line(out, "Rollbacks", "%d", result.rollbacks());
    }
    if (result.trials() > 0) {
      confusion(out, result.classes().stream().map(Terminal::plain).toList(), result.confusion());
    }
    out.flush();
  }

  private static void confusion(PrintWriter out, List<String> classes, int[][] counts) {
    int width = Math.max(5, classes.stream().mapToInt(String::length).max().orElse(0));
    String cell = "  %" + width + "s";
    out.println();
    line(out, "Cued \\ decoded", cell.repeat(classes.size()), classes.toArray());
    for (int k = 0; k < counts.length; k++) {
      line(
          out,
          classes.get(k),
          cell.repeat(classes.size()),
          Arrays.stream(counts[k]).boxed().toArray());
    }
  }

  private static void line(PrintWriter out, String name, String format, Object... values) {
    out.println(
        String.format(Locale.ROOT, "%-17s", name) + String.format(Locale.ROOT, format, values));
  }
}
