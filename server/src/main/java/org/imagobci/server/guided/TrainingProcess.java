package org.imagobci.server.guided;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Summary;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.report.Report;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.server.background.BackgroundProcess;
import org.imagobci.server.protocol.CalibrationPlan;
import org.jspecify.annotations.Nullable;

/**
 * The process in which {@link Training} has a model trained. It reads one {@link Order} and writes
 * {@link News}, each as a line of JSON.
 */
final class TrainingProcess {
  static final ObjectMapper JSON = new ObjectMapper();

  /** Tells news from whatever else the JVM prints. */
  static final String MARK = "news ";

  private static final double REACTION_SECONDS = 0.5;
  private static final double PROGRESS_STEP = 0.02;

  /**
   * @param prior a clinic's prior, or null for the built-in one
   * @param draft where the model goes
   */
  record Order(CalibrationPlan plan, List<String> files, @Nullable String prior, String draft) {}

  /**
   * @param report the page, or null with the reason in {@code reportFault}
   */
  record Trained(
      Summary summary, String verdict, @Nullable String report, @Nullable String reportFault) {}

  /** Progress, until the last has {@code trained} or a {@code failure}. */
  record News(String step, double fraction, @Nullable Trained trained, @Nullable String failure) {}

  private String reportedStep = "";
  private double reportedFraction;

  private TrainingProcess() {}

  public static void main(String[] arguments) throws IOException {
    String order =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
    BackgroundProcess.enter();
    try {
      send(new News("", 1, new TrainingProcess().train(JSON.readValue(order, Order.class)), null));
    } catch (RuntimeException | OutOfMemoryError e) {
      send(new News("", 1, null, reason(e)));
    }
  }

  static CalibrationOptions options(CalibrationPlan plan) {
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

  /** Parallel work wraps what its threads throw. */
  static String reason(Throwable failure) {
    if (failure instanceof ImagoException) {
      return String.valueOf(failure.getMessage());
    }
    Throwable cause = failure.getCause();
    return cause == null ? "Unexpected failure: " + failure + "." : reason(cause);
  }

  private Trained train(Order order) {
    Prior prior = order.prior() == null ? Prior.builtIn() : Prior.read(Path.of(order.prior()));
    Calibration calibration =
        Calibrator.calibrate(
            order.files().stream().map(Path::of).toList(),
            options(order.plan()).prior(prior),
            this::progress);
    progress("writing the report", 1);
    String report = null;
    String reportFault = null;
    try {
      report = Report.html(calibration);
    } catch (RuntimeException e) {
      reportFault = reason(e);
    }
    ModelFile.write(Path.of(order.draft()), calibration.model());
    return new Trained(calibration.summary(), calibration.verdict(), report, reportFault);
  }

  private synchronized void progress(String step, double fraction) {
    if (!step.equals(reportedStep) || fraction >= reportedFraction + PROGRESS_STEP) {
      reportedStep = step;
      reportedFraction = fraction;
      send(new News(step, fraction, null, null));
    }
  }

  private static void send(News news) {
    try {
      System.out.write(
          (MARK + JSON.writeValueAsString(news) + "\n").getBytes(StandardCharsets.UTF_8));
      System.out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
