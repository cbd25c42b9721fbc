import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.evaluate.Evaluation;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.format.CovarianceFile;
import org.imagobci.io.format.Recordings;

/**
 * Does what {@code imago calibrate} and {@code imago evaluate} do, for one JSON job a line, so that
 * hundreds of them share one warm JVM.
 */
public final class Worker {
  /** The dimension and the classes may be null. */
  public record Job(
      String decoder,
      Integer dimension,
      boolean search,
      String classes,
      List<String> train,
      List<String> test,
      List<String> modes) {}

  private Worker() {}

  public static void main(String[] arguments) throws IOException {
    ObjectMapper json = new ObjectMapper();
    BufferedReader jobs =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = jobs.readLine(); line != null; line = jobs.readLine()) {
      System.out.println(json.writeValueAsString(run(json.readValue(line, Job.class))));
    }
  }

  private static Map<String, Double> run(Job job) {
    CalibrationOptions options = new CalibrationOptions().decoder(job.decoder).search(job.search);
    if (job.dimension != null) {
      options.dimension(job.dimension);
    }
    if (job.classes != null) {
      options.classes(job.classes);
    }
    Map<String, Double> result = new LinkedHashMap<>();
    double start = cpuSeconds();
    Calibration calibration =
        Calibrator.calibrate(job.train.stream().map(Path::of).toList(), options, Progress.NONE);
    result.put("cpu_s", cpuSeconds() - start);
    result.put("cv.accuracy", calibration.summary().cvAccuracy());
    result.put("cv.kappa", calibration.summary().cvKappa());
    for (String mode : job.modes) {
      Evaluation evaluation = evaluate(calibration.model(), mode, job.test);
      result.put(mode + ".accuracy", evaluation.accuracy());
      result.put(mode + ".kappa", evaluation.kappa());
    }
    return result;
  }

  private static Evaluation evaluate(Model model, String mode, List<String> files) {
    Evaluator evaluator =
        new Evaluator(model, DecoderSettings.of(AdaptMode.valueOf(mode.toUpperCase(Locale.ROOT))));
    for (String name : files) {
      Path file = Path.of(name);
      if (CovarianceFile.matches(file)) {
        evaluator.add(CovarianceFile.read(file));
      } else {
        evaluator.add(Recordings.read(file));
      }
    }
    return evaluator.result();
  }

  private static double cpuSeconds() {
    return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
            .getProcessCpuTime()
        / 1e9;
  }
}
