package org.imagobci.calibration.trial;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.ReadOptions;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;

/**
 * The files of one run: a recording, or all the files that {@code file:GLOB} codes take as one
 * trial each.
 */
public final class RunFiles {
  private static final Pattern LAST_NUMBER = Pattern.compile("(?<!\\d)(\\d+)\\D*$");
  private static final int FOLDER_DEPTH = 2;

  private final String name;
  private final Path first;
  private final Supplier<Recording> reader;

  private RunFiles(String name, Path first, Supplier<Recording> reader) {
    this.name = name;
    this.first = first;
    this.reader = reader;
  }

  /**
   * Sorts files into runs, in the order given, without reading them.
   *
   * @param trueLabels none, or for each file the classes of its unknown cues
   * @param codes the class of each cue code
   */
  public static List<RunFiles> of(
      List<Path> files, List<Path> trueLabels, ReadOptions given, Map<String, String> codes) {
    ReadOptions options = CueCodes.namesZero(codes) ? given.withZeroAsCode() : given;
    List<String> names = names(files);
    List<RunFiles> runs = new ArrayList<>();
    Map<Path, String> trials = new LinkedHashMap<>();
    for (int i = 0; i < files.size(); i++) {
      Path file = files.get(i);
      Path labels = trueLabels.isEmpty() ? null : trueLabels.get(i);
      Map<Path, String> found = trialsAt(file, codes);
      if (found.isEmpty()) {
        Supplier<Recording> reader = () -> Recordings.inspect(file, labels, options).recording();
        runs.add(new RunFiles(names.get(i), file, reader));
      } else if (trials.isEmpty()) {
        runs.add(new RunFiles("the trial files", file, () -> join(trials, options)));
      }
      trials.putAll(found);
    }
    return runs;
  }

  /** The files' own names, or their paths where two names are equal. */
  public static List<String> names(List<Path> files) {
    List<String> names = files.stream().map(file -> String.valueOf(file.getFileName())).toList();
    return Set.copyOf(names).size() == names.size()
        ? names
        : files.stream().map(Path::toString).toList();
  }

  /** What to call the run in a message. */
  public String name() {
    return name;
  }

  /** The run's file, or the first file or folder of its trials. */
  public Path file() {
    return first;
  }

  /** The run as one continuous signal. */
  public Recording read() {
    return CutTrials.level(reader.get());
  }

  /** The code of a file that is one trial, or of each such file in a folder and its subfolders. */
  private static Map<Path, String> trialsAt(Path path, Map<String, String> codes) {
    if (!Files.exists(path) || codes.keySet().stream().noneMatch(CuePatterns::namesFiles)) {
      return Map.of();
    }
    Map<Path, String> trials = new LinkedHashMap<>();
    try (Stream<Path> inside = Files.walk(path, FOLDER_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : inside.filter(Files::isRegularFile).sorted().toList()) {
        String code = codeOf(file, codes);
        if (code != null) {
          trials.put(file, code);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new ImagoException(path + ": could not be listed (" + e.getMessage() + ")", e);
    }
    return trials;
  }

  private static @Nullable String codeOf(Path file, Map<String, String> codes) {
    List<String> fitting =
        codes.keySet().stream().filter(code -> CuePatterns.takesFile(code, file)).toList();
    if (fitting.stream().map(codes::get).distinct().count() > 1) {
      throw new ImagoException(
          "%s fits more than one class: %s. Make the patterns narrower."
              .formatted(file, String.join(" and ", fitting)));
    }
    return fitting.isEmpty() ? null : fitting.get(0);
  }

  /** A shell lists the files class by class; the numbers in their names restore the order. */
  private static Recording join(Map<Path, String> trials, ReadOptions options) {
    List<Path> files =
        trials.keySet().stream().sorted(Comparator.comparing(RunFiles::number)).toList();
    return CutTrials.join(
        names(files),
        files.stream().map(file -> Recordings.inspect(file, null, options).recording()).toList(),
        files.stream().map(trials::get).toList());
  }

  private static BigInteger number(Path file) {
    Matcher number = LAST_NUMBER.matcher(String.valueOf(file.getFileName()));
    return number.find() ? new BigInteger(number.group(1)) : BigInteger.ZERO;
  }
}
