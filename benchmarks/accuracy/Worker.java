import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.evaluate.Evaluation;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.format.CovarianceFile;
import org.imagobci.io.format.Recordings;

/**
 * Does what {@code imago calibrate} and {@code imago evaluate} do, for one JSON job a line, so that
 * hundreds of them share one warm JVM.
 */
public final class Worker {
  /** The numbers, the prior, the classes and the file to save the model to may be null. */
  public record Job(
      String decoder,
      Integer dimension,
      Integer prototypes,
      Integer epochs,
      String prior,
      boolean search,
      String person,
      String classes,
      List<String> montage,
      List<String> train,
      List<String> test,
      List<String> modes,
      String save) {}

  private Worker() {}

  public static void main(String[] arguments) throws IOException {
    ObjectMapper json = new ObjectMapper();
    BufferedReader jobs =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = jobs.readLine(); line != null; line = jobs.readLine()) {
      System.out.println(json.writeValueAsString(run(json.readValue(line, Job.class))));
    }
  }

  private static Map<String, Object> run(Job job) {
    Map<String, Object> result = new LinkedHashMap<>();
    double start = cpuSeconds();
    Model model = job.decoder.equals(Starter.NAME) ? starter(job) : calibrated(job);
    result.put("cpu_s", cpuSeconds() - start);
    result.put("cv.accuracy", model.score().accuracy());
    result.put("cv.kappa", model.score().kappa());
    if (job.save != null) {
      ModelFile.write(Path.of(job.save), model);
    }
    for (String mode : job.modes) {
      List<Evaluation> soFar = evaluate(model, mode, job.test);
      result.put(mode + ".accuracy", soFar.get(soFar.size() - 1).accuracy());
      result.put(mode + ".kappa", soFar.get(soFar.size() - 1).kappa());
      result.put(mode + ".confusions", soFar.stream().map(Evaluation::confusion).toList());
    }
    return result;
  }

  private static Prior prior(Job job) {
    Prior prior = Prior.builtIn();
    if (job.prior != null) {
      prior = job.prior.equals("none") ? Prior.NONE : Prior.read(Path.of(job.prior));
    }
    return prior.people().contains(job.person) ? prior.without(job.person) : prior;
  }

  private static Model starter(Job job) {
    Path first = Path.of(job.test.get(0));
    TrialRules rules = Starter.rules(job.classes);
    return CovarianceFile.matches(first)
        ? Starter.fit(prior(job), CovarianceFile.read(first), job.montage, rules)
        : Starter.fit(prior(job), Recordings.read(first), rules);
  }

  private static Model calibrated(Job job) {
    CalibrationOptions options =
        new CalibrationOptions().decoder(job.decoder).search(job.search).prior(prior(job));
    if (job.dimension != null) {
      options.dimension(job.dimension);
    }
    if (job.prototypes != null) {
      options.prototypes(job.prototypes);
    }
    if (job.epochs != null) {
      options.epochs(job.epochs);
    }
    if (job.classes != null) {
      options.classes(job.classes);
    }
    return Calibrator.calibrate(job.train.stream().map(Path::of).toList(), options, Progress.NONE)
        .model();
  }

  /** The score so far, after each file. */
  private static List<Evaluation> evaluate(Model model, String mode, List<String> files) {
    Evaluator evaluator =
        new Evaluator(model, DecoderSettings.of(AdaptMode.valueOf(mode.toUpperCase(Locale.ROOT))));
    List<Evaluation> soFar = new ArrayList<>();
    for (String name : files) {
      Path file = Path.of(name);
      if (CovarianceFile.matches(file)) {
        evaluator.add(CovarianceFile.read(file));
      } else {
        evaluator.add(Recordings.read(file));
      }
      soFar.add(evaluator.result());
    }
    return soFar;
  }

  private static double cpuSeconds() {
    return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
            .getProcessCpuTime()
        / 1e9;
  }
}
