import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.evaluate.Evaluation;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/**
 * Prints the tables of docs/adapt.md: hits with real effort, beside commands for the same person
 * doing nothing. Its argument is the folder of the public recordings.
 */
public final class Commands {
  private static final List<String> PEOPLE =
      IntStream.concat(IntStream.rangeClosed(1, 3), IntStream.rangeClosed(6, 16))
          .mapToObj("S%03d"::formatted)
          .toList();
  private static final List<String> EXERCISES = List.of("left=T1,right=T2", "rest=T0,right=T2");

  private record Result(Evaluation.Commands effort, Evaluation.Commands nothing) {}

  private final Path folder;
  private final Map<String, List<Result>> rows = new LinkedHashMap<>();

  private Commands(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      System.err.println("Give the folder of the public recordings.");
      System.exit(2);
    }
    Commands benchmark = new Commands(Path.of(arguments[0]));
    for (String classes : EXERCISES) {
      PEOPLE.forEach(person -> benchmark.measure(person, classes));
    }
    benchmark.printPhysioNet();
    benchmark.printLeftRight();
  }

  private void measure(String person, String classes) {
    Prior others = Prior.builtIn().without(person);
    List<Recording> calibration = runs(person, 3, 4, 7, 8);
    List<Recording> test = runs(person, 11, 12);
    List<Recording> nothing = test.stream().map(run -> doingNothing(run, classes)).toList();
    Model auto = calibrate(calibration, new CalibrationOptions().classes(classes).prior(others));
    Model starter = Starter.fit(others, test.get(0), Starter.rules(classes));
    for (Model model : List.of(auto, starter)) {
      for (Map.Entry<String, DecoderSettings> row : settings(model == auto).entrySet()) {
        Result result =
            new Result(play(model, row.getValue(), test), play(model, row.getValue(), nothing));
        String name = "`%s` | `%s` | %s".formatted(classes, model.decoder(), row.getKey());
        rows.computeIfAbsent(name, key -> new ArrayList<>()).add(result);
      }
    }
    System.err.println(person + " " + classes);
  }

  private static Map<String, DecoderSettings> settings(boolean calibrated) {
    Map<String, DecoderSettings> settings = new LinkedHashMap<>();
    settings.put("the defaults", DecoderSettings.of(AdaptMode.RECENTER));
    settings.put("`--adapt supervised`", DecoderSettings.of(AdaptMode.SUPERVISED));
    if (calibrated) {
      settings.put("`--adapt none`", DecoderSettings.of(AdaptMode.NONE));
      settings.put(
          "`--false-commands 0.5`", new DecoderSettings(AdaptMode.RECENTER, CommandMode.AUTO, 0.5));
    }
    return settings;
  }

  private void printPhysioNet() {
    System.out.println(
        "| classes | model | with | hits | wrong | seconds to a hit | doing nothing"
            + " | its worst person | false a minute at rest |");
    System.out.println("|---".repeat(9) + "|");
    rows.forEach(
        (row, results) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %.2f | %.2f | %.1f | %.2f | %.2f | %.1f |%n",
                row,
                mean(results, each -> share(each.effort, each.effort.hits())),
                mean(results, each -> share(each.effort, each.effort.wrong())),
                mean(results, each -> secondsToHit(each.effort)),
                mean(results, each -> answered(each.nothing)),
                results.stream().mapToDouble(each -> answered(each.nothing)).max().orElseThrow(),
                mean(results, each -> each.nothing.falseCommands() / each.nothing.restMinutes())));
  }

  private void printLeftRight() {
    Model model = calibrate(leftRight("calibration", 4), new CalibrationOptions());
    System.out.println("\n| `--commands` | hits | wrong | seconds to a hit | false a minute |");
    System.out.println("|---".repeat(5) + "|");
    for (CommandMode mode : List.of(CommandMode.AUTO, CommandMode.SELF_PACED)) {
      Evaluation.Commands result =
          play(
              model,
              new DecoderSettings(AdaptMode.RECENTER, mode, null),
              leftRight("feedback1", 3));
      System.out.printf(
          Locale.ROOT,
          "| `%s` | %.2f | %.2f | %.1f | %.1f |%n",
          mode.word(),
          result.hitRate(),
          share(result, result.wrong()),
          secondsToHit(result),
          result.falsePerMinute());
    }
  }

  /** The run's rest periods end to end, with every second one cued as a movement. */
  static Recording doingNothing(Recording run, String classes) {
    List<Event> events = new ArrayList<>();
    List<Integer> kept = new ArrayList<>();
    double rateHz = run.rateHz();
    for (Event rest : run.events().stream().filter(each -> each.code().equals("T0")).toList()) {
      int from = (int) Math.round(rest.onsetSeconds() * rateHz);
      int to = Math.min(run.length(), from + (int) Math.round(rest.durationSeconds() * rateHz));
      boolean left = classes.contains("T1") && events.size() % 4 == 1;
      String code = events.size() % 2 == 0 ? "T0" : left ? "T1" : "T2";
      events.add(new Event(kept.size() / rateHz, (to - from) / rateHz, code));
      IntStream.range(from, to).forEach(kept::add);
    }
    float[][] samples = new float[run.channels().size()][kept.size()];
    for (int channel = 0; channel < samples.length; channel++) {
      for (int i = 0; i < kept.size(); i++) {
        samples[channel][i] = run.samples()[channel][kept.get(i)];
      }
    }
    return new Recording(run.format(), rateHz, run.channels(), samples, events, List.of());
  }

  private static Model calibrate(List<Recording> runs, CalibrationOptions options) {
    return Calibrator.calibrateRecordings(runs, options, Progress.NONE).model();
  }

  private static Evaluation.Commands play(
      Model model, DecoderSettings settings, List<Recording> runs) {
    Evaluator evaluator = new Evaluator(model, settings);
    runs.forEach(evaluator::add);
    return evaluator.result().commands();
  }

  private List<Recording> runs(String person, Integer... numbers) {
    return Stream.of(numbers)
        .map(run -> Recordings.read(folder.resolve("physionet/%sR%02d.edf".formatted(person, run))))
        .toList();
  }

  private List<Recording> leftRight(String kind, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            run -> Recordings.read(folder.resolve("left-right/%s-%d.edf".formatted(kind, run))))
        .toList();
  }

  private static double share(Evaluation.Commands commands, int trials) {
    return (double) trials / (commands.hits() + commands.wrong() + commands.misses());
  }

  private static double answered(Evaluation.Commands commands) {
    return share(commands, commands.hits() + commands.wrong());
  }

  private static double secondsToHit(Evaluation.Commands commands) {
    return commands.timeToCommandS() == null ? Double.NaN : commands.timeToCommandS();
  }

  private static double mean(List<Result> results, ToDoubleFunction<Result> figure) {
    return results.stream().mapToDouble(figure).filter(Double::isFinite).average().orElse(0);
  }
}
