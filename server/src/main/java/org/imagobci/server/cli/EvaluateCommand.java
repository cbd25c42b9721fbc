package org.imagobci.server.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.imagobci.calibration.evaluate.Evaluation;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.calibration.trial.RunFiles;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.format.CovarianceFile;
import org.imagobci.io.format.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code imago evaluate}. */
@Command(
    name = "evaluate",
    description = "Scores a model on recordings, by the same causal path as the service.")
final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "The model file, or starter for the model from other people.")
  private Path modelFile;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Recordings or .npz covariances, in time order.")
  private List<Path> files;

  @Option(
      names = "--adapt",
      paramLabel = "MODE",
      converter = Words.Adapt.class,
      description = "none, recenter (the default) or supervised.")
  private AdaptMode adapt = AdaptMode.RECENTER;

  @Option(
      names = "--commands",
      paramLabel = "MODE",
      converter = Words.Commands.class,
      description = "auto (the default: cued in a trial, self-paced between), cued or self-paced.")
  private CommandMode commands = CommandMode.AUTO;

  @Option(
      names = "--false-commands",
      paramLabel = "N",
      description = "False commands to allow a minute (default: as calibrated).")
  private @Nullable Double falsePerMinute;

  @Mixin private FileOptions.WithClasses fileOptions;

  @Mixin private PriorOptions priorOptions;

  @Option(
      names = "--decisions",
      paramLabel = "FILE",
      description = "Writes the decision messages, one a line.")
  private @Nullable Path decisionsFile;

  @Option(names = "--json", description = "Prints one JSON value.")
  private boolean json;

  @Override
  public Integer call() {
    checkUsage();
    Map<String, String> codes = fileOptions.codes();
    List<Path> trueLabels = fileOptions.trueLabels(files.size());
    ReadOptions reading = fileOptions.reading();
    Model model =
        Starter.isNamedBy(modelFile)
            ? starter(codes, RunFiles.of(files, trueLabels, reading, codes).get(0), reading)
            : ModelFile.read(modelFile);
    List<RunFiles> runs =
        RunFiles.of(files, trueLabels, reading, codes.isEmpty() ? model.rules().codes() : codes);
    Evaluator evaluator =
        new Evaluator(model, new DecoderSettings(adapt, commands, falsePerMinute), codes);
    if (decisionsFile == null) {
      addRuns(runs, evaluator);
    } else {
      AtomicFile.checkDistinct(
          decisionsFile,
          Stream.of(List.of(modelFile), files, trueLabels, priorOptions.files())
              .flatMap(List::stream)
              .toList());
      AtomicFile.write(
          decisionsFile,
          out -> {
            evaluator.onDecision(message -> writeLine(out, message));
            addRuns(runs, evaluator);
          });
    }
    Evaluation result = evaluator.result();
    // Without trials, the decisions or the false commands of a resting recording may still be what
    // was wanted.
    if (result.trials() == 0 && decisionsFile == null && commands != CommandMode.SELF_PACED) {
      // The last warning says that there are none; the readers' may say why.
      List<String> causes = new ArrayList<>(result.warnings());
      Collections.rotate(causes, 1);
      throw new ImagoException(
          causes.isEmpty() ? "The files hold no trials." : String.join("\nWarning: ", causes));
    }
    result
        .warnings()
        .forEach(
            warning -> spec.commandLine().getErr().println("Warning: " + Terminal.plain(warning)));
    if (json) {
      Json.print(spec.commandLine().getOut(), result);
    } else {
      EvaluationText.print(spec.commandLine().getOut(), result);
    }
    return 0;
  }

  private void checkUsage() {
    if (falsePerMinute != null && !(falsePerMinute > 0)) {
      throw new ParameterException(
          spec.commandLine(), "--false-commands must be above 0; found " + falsePerMinute + ".");
    }
    if (priorOptions.given() && !Starter.isNamedBy(modelFile)) {
      throw fileOptions.usage(
          "--prior and --leave-out are for the starter; a model file holds its prior already.");
    }
  }

  /** The starter for the electrodes of the first run. */
  private Model starter(Map<String, String> codes, RunFiles first, ReadOptions reading) {
    TrialRules rules;
    try {
      rules = Starter.rulesOf(codes);
    } catch (ImagoException e) {
      throw fileOptions.usage(String.valueOf(e.getMessage()));
    }
    return CovarianceFile.matches(first.file())
        ? Starter.fit(
            priorOptions.prior(), CovarianceFile.read(first.file()), reading.montage(), rules)
        : Starter.fit(priorOptions.prior(), first.read(), rules);
  }

  private void addRuns(List<RunFiles> runs, Evaluator evaluator) {
    try (ProgressBars progress = new ProgressBars()) {
      for (int i = 0; i < runs.size(); i++) {
        Path file = runs.get(i).file();
        progress.at("Evaluating", (double) i / runs.size());
        if (!CovarianceFile.matches(file)) {
          evaluator.add(runs.get(i).read());
        } else if (decisionsFile == null) {
          evaluator.add(CovarianceFile.read(file));
        } else {
          throw new ImagoException(
              file
                  + " holds ready-made covariances, which have no windows in time. --decisions"
                  + " needs a recording.");
        }
      }
    }
  }

  private static void writeLine(OutputStream out, byte[] message) {
    try {
      out.write(message);
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
