package org.imagobci.server.guided;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.report.Report;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.server.record.DataFolder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a guided calibration's files into a model and a report, on a thread of its own. */
public final class Training {
  private static final Logger LOG = LoggerFactory.getLogger(Training.class);
  private static final double REACTION_SECONDS = 0.5;
  private static final double PROGRESS_STEP = 0.02;

  /** Hears of a job on the decoding thread, until the job is cancelled. */
  interface Listener {
    void progress(String step, double fraction);

    /** The model is saved, and in use if the result says that it is active. */
    void done(ObjectNode result);

    void failed(String reason);
  }

  private final String station;
  private final DataFolder folder;
  private final Executor decodingThread;
  private final Function<Path, Runnable> prepare;
  private final BooleanSupplier hasSoundModel;

  /**
   * @param prepare loads a model, and returns the step with which the decoding thread swaps it in
   * @param hasSoundModel whether the model in use is above chance; a worse one does not replace it
   */
  public Training(
      String station,
      DataFolder folder,
      Executor decodingThread,
      Function<Path, Runnable> prepare,
      BooleanSupplier hasSoundModel) {
    this.station = station;
    this.folder = folder;
    this.decodingThread = decodingThread;
    this.prepare = prepare;
    this.hasSoundModel = hasSoundModel;
  }

  /** Refuses a plan that could not be trained, before the person has sat through it. */
  static void check(Plan plan) {
    options(plan);
  }

  /**
   * Starts once the files are closed.
   *
   * @param unwanted the files to delete when a model has been made
   */
  Job start(
      Plan plan,
      List<CompletableFuture<@Nullable Path>> files,
      List<CompletableFuture<@Nullable Path>> unwanted,
      Listener listener) {
    Job job = new Job(listener);
    Thread thread =
        new Thread(() -> job.run(plan, closed(files), closed(unwanted)), station + "-training");
    thread.setDaemon(true);
    thread.setPriority(Thread.MIN_PRIORITY);
    thread.start();
    return job;
  }

  private static List<Path> closed(List<CompletableFuture<@Nullable Path>> closing) {
    return closing.stream().map(CompletableFuture::join).filter(Objects::nonNull).toList();
  }

  private static CalibrationOptions options(Plan plan) {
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

  /** One training run. */
  final class Job {
    private final Listener listener;
    private volatile boolean cancelled;
    private String reportedStep = "";
    private double reportedFraction;

    private Job(Listener listener) {
      this.listener = listener;
    }

    void cancel() {
      cancelled = true;
    }

    private void run(Plan plan, List<Path> files, List<Path> unwanted) {
      try {

        Calibration calibration = Calibrator.calibrate(files, options(plan), this::progress);
        progress("writing the report", 1);
        Path model = folder.save(calibration.model());
        saveReport(model, calibration);
        boolean active = calibration.model().score().aboveChance() || !hasSoundModel.getAsBoolean();
        String verdict = calibration.verdict() + (active ? "" : " The earlier model stays in use.");
        LOG.info("{}: {}", station, verdict);
        ObjectNode result = new ObjectMapper().valueToTree(calibration.summary());
        result.put("verdict", verdict).put("model", DataFolder.nameOf(model)).put("active", active);
        Runnable swap = active ? prepare.apply(model) : () -> {};
        if (!cancelled) {
          unwanted.forEach(file -> file.toFile().delete());
        }
        tell(
            () -> {
              swap.run();
              listener.done(result);
            });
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
        folder.saveReport(model, Report.html(calibration));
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
      decodingThread.execute(
          () -> {
            if (!cancelled) {
              news.run();
            }
          });
    }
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
