package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.diagnose.Doctor;
import org.imagobci.io.diagnose.Finding;
import org.imagobci.io.live.SourceSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code imago doctor}. */
@Command(
    name = "doctor",
    description = "Explains what is wrong with the library, network, stream or signal.")
final class DoctorCommand implements Callable<Integer> {
  private record Row(String level, String topic, String text) {}

  @Spec private CommandSpec spec;

  @Option(
      names = "--stream",
      paramLabel = "NAME",
      description = "The EEG stream (default: the one in sight).")
  private @Nullable String stream;

  @Option(names = "--markers", paramLabel = "NAME", description = "The marker stream, or none.")
  private @Nullable String markers;

  @Option(names = "--model", paramLabel = "MODEL", description = "A model to check the fit to.")
  private @Nullable Path model;

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "The amplifier profile (default: recognised from the stream).")
  private @Nullable String profile;

  @Option(
      names = "--montage",
      paramLabel = "LABEL",
      split = ",",
      description = "Labels for the stream's channels, in order; - leaves one out.")
  private @Nullable List<String> montage;

  @Option(
      names = "--scale",
      paramLabel = "UV",
      description = "Microvolts a count, for a stream that does not say.")
  private @Nullable Double scale;

  @Option(
      names = "--duration",
      paramLabel = "S",
      defaultValue = "5",
      description = "Seconds to listen to the signal (default: ${DEFAULT-VALUE}).")
  private double seconds;

  @Option(names = "--json", description = "Print a JSON array.")
  private boolean json;

  @Override
  public Integer call() {
    if (!(seconds >= 2 && seconds <= 3600)) {
      throw new ParameterException(spec.commandLine(), "--duration takes 2 to 3600 seconds.");
    }
    SourceSettings settings = settings();
    Montage fitted = model == null ? null : ModelFile.read(model).montage();
    spec.commandLine().getErr().println("Searching for streams and listening...");
    List<Finding> findings = Doctor.examine(settings, fitted, seconds);
    List<Row> rows =
        findings.stream()
            .map(f -> new Row(f.level().name().toLowerCase(Locale.ROOT), f.topic(), f.text()))
            .toList();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      Json.print(out, rows);
    } else {
      rows.forEach(
          r -> out.printf("%-8s %-10s %s%n", r.level(), r.topic(), Terminal.plain(r.text())));
    }
    List<String> failed =
        findings.stream()
            .filter(finding -> finding.level() == Finding.Level.PROBLEM)
            .map(Finding::topic)
            .distinct()
            .toList();
    if (!failed.isEmpty()) {
      throw new ImagoException("Decoding would not work; see " + String.join(", ", failed) + ".");
    }
    return 0;
  }

  private SourceSettings settings() {
    try {
      return new SourceSettings(
          stream, markers, profile, montage == null ? List.of() : montage, scale);
    } catch (ImagoException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }
}
