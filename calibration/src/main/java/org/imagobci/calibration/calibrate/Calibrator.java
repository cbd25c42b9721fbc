package org.imagobci.calibration.calibrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.imagobci.calibration.pattern.Caution;
import org.imagobci.calibration.pattern.EarlyAnswerCheck;
import org.imagobci.calibration.pattern.ScalpCheck;
import org.imagobci.calibration.safeguard.SafeguardFit;
import org.imagobci.calibration.score.Confusion;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.RunFiles;
import org.imagobci.core.ImagoException;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.Safeguards;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.format.CovarianceFile;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;

/**
 * Turns labelled recordings into a model: screens the channels, cuts and screens the trials,
 * cross-validates, fits, and sets the safeguards on the held-out folds.
 */
public final class Calibrator {
  private final CalibrationOptions options;
  private final Progress progress;
  private double reached;

  private Calibrator(CalibrationOptions options, Progress progress) {
    this.options = options;
    this.progress = progress;
  }

  /** Calibrates on recordings, or on {@code .npz} files of covariances; each file is one run. */
  public static Calibration calibrate(
      List<Path> files, CalibrationOptions options, Progress progress) {
    Calibrator calibrator = new Calibrator(options, progress);
    Inputs.check(files, options);
    if (CovarianceFile.matches(files.get(0))) {
      return calibrator.onCovariances(
          RunFiles.names(files), files.stream().map(CovarianceFile::read).toList());
    }
    List<RunFiles> runs = RunFiles.of(files, options.trueLabels, options.reading, options.codes);
    List<Recording> recordings = new ArrayList<>();
    for (RunFiles run : runs) {
      calibrator.report("Reading", 0.1 * recordings.size() / runs.size());
      recordings.add(run.read());
    }
    return calibrator.onRecordings(runs.stream().map(RunFiles::name).toList(), recordings);
  }

  /** Calibrates on recordings in memory, which messages call "run 1" and so on. */
  public static Calibration calibrateRecordings(
      List<Recording> recordings, CalibrationOptions options, Progress progress) {
    if (recordings.isEmpty()) {
      throw new ImagoException("Calibration needs at least one recording.");
    }
    List<String> names =
        IntStream.rangeClosed(1, recordings.size()).mapToObj(i -> "run " + i).toList();
    return new Calibrator(options, progress).onRecordings(names, recordings);
  }

  private Calibration onRecordings(List<String> names, List<Recording> recordings) {
    report("Screening channels", 0.1);
    CalibrationRuns session = CalibrationRuns.of(names, recordings, options);
    Search search = options.search ? Search.of(session, options, between(0.15, 0.5)) : null;
    report("Cutting trials", 0.15);
    Trials trials =
        search == null ? SignalTrials.of(session, options.band, options) : search.trials();
    Validation validation = new Validation(trials, options);
    Validation.Result result = validation.run(trials, between(search == null ? 0.25 : 0.5, 0.7));
    report("Learning the rest state", 0.7);
    SafeguardFit fit =
        new SafeguardFit(session.runs(), session.montage(), trials.layout(), trials.rules());
    report("Setting the command thresholds", 0.85);
    Safeguards safeguards =
        fit.finish(
            result.heldOutBy(),
            options.falsePerMinute,
            baselines ->
                options.decoder.equals(Decoders.DEFAULT)
                    ? options.prior.effort(
                        session.montage().usedLabels(), trials.rules(), trials.layout(), baselines)
                    : IdleState.UNKNOWN);
    return conclude(trials, result, search, safeguards, session.runs());
  }

  private Calibration onCovariances(List<String> names, List<CovarianceFile> files) {
    report("Screening channels", 0.05);
    Trials trials = CovarianceTrials.of(names, files, options);
    Validation.Result result = new Validation(trials, options).run(trials, between(0.1, 0.95));
    TrainingSet set = trials.training();
    Safeguards safeguards =
        SafeguardFit.ofCovariances(
            set.trials().stream().map(trial -> trial.windows().get(0)[0]).toList(),
            set.trials().stream().map(Example::label).toList(),
            set.classes(),
            options.falsePerMinute);
    return conclude(trials, result, null, safeguards, List.of());
  }

  private Calibration conclude(
      Trials trials,
      Validation.Result result,
      @Nullable Search search,
      Safeguards safeguards,
      List<Run> runs) {
    Map<String, String> choices = new LinkedHashMap<>(search == null ? Map.of() : search.choices());
    choices.putAll(result.fit().choices());
    Confusion confusion = search == null ? result.confusion() : search.confusion();
    List<Caution> cautions = cautions(trials, result, runs);
    Verdict verdict = Verdict.of(confusion, options.decoder, trials.rejectedShare(), cautions);
    List<String> warnings = new ArrayList<>(cautions.stream().map(Caution::finding).toList());
    warnings.addAll(trials.allWarnings());
    if ((options.prototypes != null || options.epochs != null) && !choices.containsKey("epochs")) {
      warnings.add("--prototypes and --epochs do nothing for the decoder " + options.decoder + ".");
    }
    Summary summary =
        new Summary(
            options.decoder,
            trials.rules().classes(),
            confusion.total(),
            confusion.accuracy(),
            confusion.kappa(),
            verdict.aboveChance(),
            confusion.chance(),
            confusion.pValue(),
            confusion.counts(),
            result.folds(),
            verdict.sentence(),
            verdict.advice(),
            choices,
            result.fit().candidates(),
            trials.channels().montage().usedLabels(),
            trials.channels().rejected(),
            trials.rejected(),
            warnings);
    Model model =
        new Model(
            options.decoder,
            trials.rules(),
            trials.channels().montage(),
            trials.layout(),
            result.fit().classifier().parameters(),
            safeguards,
            new Model.Score(
                summary.trials(), summary.cvAccuracy(), summary.cvKappa(), summary.aboveChance()));
    report("Done", 1);
    return new Calibration(
        model, summary, trials.names(), runs, result.heldOutBy(), trials.classMeans());
  }

  private static List<Caution> cautions(Trials trials, Validation.Result result, List<Run> runs) {
    Montage montage = trials.channels().montage();
    List<Caution> cautions =
        new ArrayList<>(
            ScalpCheck.of(trials.rules(), montage.usedLabels(), trials.training().trials()));
    EarlyAnswerCheck.of(
            runs,
            montage.rateHz(),
            trials.layout(),
            trials.rules().classes().size(),
            result.heldOutBy())
        .ifPresent(cautions::add);
    return cautions;
  }

  private Progress between(double from, double to) {
    return (step, fraction) -> report(step, from + (to - from) * fraction);
  }

  /** Reports come one at a time, and never go backwards. */
  private synchronized void report(String step, double fraction) {
    reached = Math.max(reached, fraction);
    progress.at(step, reached);
  }
}
