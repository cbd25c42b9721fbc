package org.imagobci.server.guided;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.report.Report;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.Model;
import org.imagobci.server.protocol.CalibrationPlan;
import org.imagobci.server.protocol.ServerMessage.CalibrationResult;
import org.imagobci.server.session.LoadedModel;
import org.imagobci.server.session.ModelStore;
import org.imagobci.server.session.Session;
import org.imagobci.server.session.SessionContext;
import org.imagobci.server.session.SessionFolder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns one guided calibration's files into a model and a report, on a thread of its own. */
final class Training {
  private static final Logger LOG = LoggerFactory.getLogger(Training.class);
  private static final double REACTION_SECONDS = 0.5;
  private static final double PROGRESS_STEP = 0.02;

  /** Hears of it on the decoding thread, until it is cancelled. */
  interface Listener {
    void progress(String step, double fraction);

    /**
     * The model is saved.
     *
     * @param model null if it is at chance, and a better one is in use
     */
    void done(CalibrationResult result, Model.Score score, @Nullable LoadedModel model);

    void failed(String reason);
  }

  private final SessionContext context;
  private final String station;
  private final Session session;
  private final Listener listener;
  private volatile boolean cancelled;
  private String reportedStep = "";
  private double reportedFraction;

  Training(SessionContext context, Session session, Listener listener) {
    this.context = context;
    this.session = session;
    this.listener = listener;
    station = context.settings().name();
  }

  /** Refuses a plan that could not be trained, before the person has sat through it. */
  static void check(CalibrationPlan plan) {
    options(plan);
  }

  /** Starts once the files are closed. */
  void start(CalibrationPlan plan, List<CompletableFuture<@Nullable Path>> files) {
    context.inBackground(
        "training",
        () ->
            run(
                plan,
                files.stream().map(CompletableFuture::join).filter(Objects::nonNull).toList()));
  }

  void cancel() {
    cancelled = true;
  }

  private static CalibrationOptions options(CalibrationPlan plan) {
    // A code cannot hold '='. Such a class gets a spare one, and its name, the marker, cues it.
    String classes =
        plan.classes().stream()
            .map(name -> name + "=" + CueCodes.markerFor(name).replace("=", "%3D"))
            .collect(Collectors.joining(","));
    return new CalibrationOptions()
        .decoder(plan.decoder())
        .classes(classes)
        .trial(REACTION_SECONDS, plan.timing().trialSeconds());
  }

  private void run(CalibrationPlan plan, List<Path> files) {
    try {
      CalibrationOptions options = options(plan).prior(context.settings().readPrior());
      Calibration calibration = Calibrator.calibrate(files, options, this::progress);
      progress("writing the report", 1);
      ModelStore models = session.models();
      Path file = models.save("model", calibration.model());
      saveReport(file, calibration);
      Model.Score score = calibration.model().score();
      LoadedModel inUse = session.model();
      boolean active = score.aboveChance() || inUse == null || inUse.atChance();
      String verdict = calibration.verdict() + (active ? "" : " The earlier model stays in use.");
      LOG.info("{}: {}", station, verdict);
      CalibrationResult result =
          new CalibrationResult(calibration.summary(), verdict, SessionFolder.nameOf(file), active);
      LoadedModel model =
          active ? models.prepare(models.load(file, context.settings().adapt())) : null;
      tell(() -> listener.done(result, score, model));
    } catch (RuntimeException | OutOfMemoryError e) {
      if (!cancelled) {
        String reason = reason(e);
        LOG.error("{}: the calibration failed. {}", station, reason);
        LOG.debug("Where it failed", e);
        tell(() -> listener.failed(reason));
      }
    }
  }

  private void saveReport(Path model, Calibration calibration) {
    try {
      session.models().saveReport(model, Report.html(calibration));
    } catch (RuntimeException e) {
      LOG.warn("{}: the model has no report. {}", station, reason(e));
    }
  }

  private synchronized void progress(String step, double fraction) {
    if (cancelled) {
      throw new CancellationException();
    }
    if (!step.equals(reportedStep) || fraction >= reportedFraction + PROGRESS_STEP) {
      reportedStep = step;
      reportedFraction = fraction;
      tell(() -> listener.progress(step, fraction));
    }
  }

  private void tell(Runnable news) {
    context
        .decodingThread()
        .execute(
            () -> {
              if (!cancelled) {
                news.run();
              }
            });
  }

  /** Parallel work wraps what its threads throw. */
  private static String reason(Throwable failure) {
    if (failure instanceof ImagoException) {
      return String.valueOf(failure.getMessage());
    }
    Throwable cause = failure.getCause();
    return cause == null ? "Unexpected failure: " + failure + "." : reason(cause);
  }
}
