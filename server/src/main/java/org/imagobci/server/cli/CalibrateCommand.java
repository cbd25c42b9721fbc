package org.imagobci.server.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Decoders;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.report.Report;
import org.imagobci.core.ImagoException;
import org.imagobci.core.filter.Band;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code imago calibrate}. */
@Command(
    name = "calibrate",
    description = "Trains a model on recordings of cued trials, and says how good it is.")
final class CalibrateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Recordings of one person, or .npz files of covariances and labels.")
  private List<Path> files;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write, such as me.imago.")
  private Path output;

  @Option(
      names = "--decoder",
      paramLabel = "NAME",
      completionCandidates = DecoderNames.class,
      description = "One of ${COMPLETION-CANDIDATES} (default: auto).")
  private String decoder = Decoders.DEFAULT;

  @Mixin private FileOptions.WithClasses fileOptions;

  @Mixin private PriorOptions priorOptions;

  @Option(
      names = "--trial",
      paramLabel = "FROM:TO",
      converter = RangeConverter.class,
      description =
          "The seconds after the cue that count, cut short by the cue's own duration (default:"
              + " 0.5:4).")
  private @Nullable Range trial;

  @Option(
      names = "--window",
      paramLabel = "S",
      description = "The seconds that a decision looks at (default: 1 for most decoders).")
  private @Nullable Double windowSeconds;

  @Option(
      names = "--band",
      paramLabel = "LOW:HIGH",
      converter = RangeConverter.class,
      description = "The pass band in Hz, as in 8:30 (default: the decoder's own).")
  private @Nullable Range band;

  @Option(names = "--search", description = "Searches for this person's band and trial span.")
  private boolean search;

  @Option(
      names = "--dimension",
      paramLabel = "M",
      description = "The size that covariances are projected to (default: chosen).")
  private @Nullable Integer dimension;

  @Option(
      names = "--prototypes",
      paramLabel = "N",
      description = "For glrsq and dplm-glrsq: prototypes a class (default: chosen).")
  private @Nullable Integer prototypes;

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description =
          "For the same: passes over the trials (default: chosen). With --prototypes too, training takes the paper's exact steps, which is slower.")
  private @Nullable Integer epochs;

  @Option(
      names = "--channels",
      paramLabel = "LABEL",
      split = ",",
      arity = "1..*",
      description = "The channels to use, by label or number, as in C3,Cz,C4 (default: all EEG).")
  private List<String> channels = new ArrayList<>();

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "The model's sampling rate (default: the lowest of the files).")
  private @Nullable Double rateHz;

  @Option(
      names = "--false-commands",
      paramLabel = "N",
      description = "False commands to allow a minute (default: 2).")
  private @Nullable Double falsePerMinute;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the folds and random weights (default: 1).")
  private @Nullable Long seed;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also writes a report, as one HTML page.")
  private @Nullable Path report;

  @Option(names = "--json", description = "Prints one JSON value.")
  private boolean json;

  @Override
  public Integer call() {
    CalibrationOptions options = options().prior(priorOptions.prior());
    List<Path> inputs =
        Stream.of(files, fileOptions.trueLabels(files.size()), priorOptions.files())
            .flatMap(List::stream)
            .toList();
    Stream.of(output, report)
        .filter(Objects::nonNull)
        .forEach(
            file -> {
              AtomicFile.checkWritable(file);
              AtomicFile.checkDistinct(file, inputs);
            });
    Calibration calibration;
    try (ProgressBars progress = new ProgressBars()) {
      calibration = Calibrator.calibrate(files, options, progress::at);
    }
    ModelFile.write(output, calibration.model());
    if (report != null) {
      byte[] page = Report.html(calibration).getBytes(StandardCharsets.UTF_8);
      AtomicFile.write(report, out -> out.write(page));
    }
    CalibrationText.warn(spec.commandLine().getErr(), calibration.summary(), json);
    if (json) {
      Json.print(spec.commandLine().getOut(), calibration.summary());
    } else {
      CalibrationText.print(spec.commandLine().getOut(), calibration.summary(), output, report);
    }
    return 0;
  }

  private CalibrationOptions options() {
    if (search && (band != null || trial != null)) {
      throw usage("--search chooses the band and the trial span; leave out --band and --trial.");
    }
    if (report != null
        && report.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize())) {
      throw usage("The report and the model need different files; both are " + output + ".");
    }
    try {
      CalibrationOptions options =
          new CalibrationOptions()
              .decoder(decoder)
              .search(search)
              .channels(channels)
              .classes(fileOptions.codes())
              .reading(fileOptions.reading())
              .trueLabels(fileOptions.trueLabels(files.size()));
      given(trial, range -> options.trial(range.from, range.to));
      given(windowSeconds, options::window);
      given(band, range -> options.band(new Band(range.from, range.to)));
      given(dimension, options::dimension);
      given(prototypes, options::prototypes);
      given(epochs, options::epochs);
      given(rateHz, options::rate);
      given(falsePerMinute, options::falseCommands);
      given(seed, options::seed);
      return options;
    } catch (ImagoException e) {
      throw usage(String.valueOf(e.getMessage()));
    }
  }

  private ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  private static <T> void given(@Nullable T value, Consumer<T> setter) {
    if (value != null) {
      setter.accept(value);
    }
  }

  private record Range(double from, double to) {}

  /** Reads two numbers with a colon between them. */
  static final class RangeConverter implements ITypeConverter<Range> {
    @Override
    public Range convert(String text) {
      String number = "\\s*-?(\\d+\\.?\\d*|\\.\\d+)\\s*";
      if (!text.matches(number + ":" + number)) {
        throw new TypeConversionException(
            "expected two numbers, as in 0.5:4 or 8:30, but found '" + text + "'");
      }
      String[] ends = text.split(":");
      return new Range(Double.parseDouble(ends[0]), Double.parseDouble(ends[1]));
    }
  }

  /** The names that help and shell completion offer. */
  static final class DecoderNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Decoders.names().iterator();
    }
  }
}
