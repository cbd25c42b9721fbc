package org.imagobci.server.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.Inspection;
import org.imagobci.io.format.ReadOptions;
import org.imagobci.io.format.Recordings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of every command that reads a recording, as a mixin. */
class FileOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--markers",
      paramLabel = "NAME",
      description = "The marker stream to use, where a file has several; or none.")
  private @Nullable String markers;

  @Option(
      names = "--file-rate",
      paramLabel = "HZ",
      description = "The true sampling rate, where a file gives none or a wrong one.")
  private @Nullable Double rateHz;

  @Option(
      names = "--montage",
      paramLabel = "LABEL",
      split = ",",
      description = "Labels for the file's channels, in order; - leaves one out.")
  private List<String> montage = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "UV",
      description = "Microvolts for one unit of the file's EEG values.")
  private @Nullable Double scale;

  @Option(
      names = "--true-labels",
      paramLabel = "FILE",
      description = "The classes of a competition file's unknown cues; once for each FILE.")
  private List<Path> trueLabels = new ArrayList<>();

  ReadOptions reading() {
    try {
      return new ReadOptions(markers, rateHz, montage, scale, false);
    } catch (ImagoException e) {
      throw usage(String.valueOf(e.getMessage()));
    }
  }

  /** None, or one for each of this many files. */
  List<Path> trueLabels(int files) {
    if (!trueLabels.isEmpty() && trueLabels.size() != files) {
      throw usage(
          files == 1
              ? "Give --true-labels once."
              : "Give --true-labels once for each of the " + files + " files.");
    }
    return trueLabels;
  }

  /** Reads a command's only file. */
  Inspection inspect(Path file) {
    return Recordings.inspect(file, trueLabels(1).stream().findFirst().orElse(null), reading());
  }

  ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  /** The same options, and those that name the classes, for the commands that cut trials. */
  static final class WithClasses extends FileOptions {
    @Option(
        names = "--classes",
        paramLabel = "NAME=CODE,...",
        description =
            "The cue code of each class, as in left=T1,right=T2. GDF and OpenViBE codes are known,"
                + " and a model knows those of its calibration.")
    private @Nullable String list;

    @Option(
        names = "--class",
        paramLabel = "NAME=TEXT",
        description =
            "One cue text of a class, commas included; * matches anything. NAME=file:GLOB takes"
                + " each matching FILE as one trial. Repeatable.")
    private List<String> singles = new ArrayList<>();

    /** The class of each cue code, in the order given; empty if none was named. */
    Map<String, String> codes() {
      try {
        return CueCodes.codes(list, singles);
      } catch (ImagoException e) {
        throw usage(String.valueOf(e.getMessage()));
      }
    }
  }
}
