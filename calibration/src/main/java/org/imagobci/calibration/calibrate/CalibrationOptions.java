package org.imagobci.calibration.calibrate;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.core.filter.Band;
import org.imagobci.io.format.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * What the user fixed, as a builder: {@code new CalibrationOptions().decoder("mdm").window(2)}. All
 * that is not set is chosen from the data. A value that can never work is refused when it is set.
 */
public final class CalibrationOptions {
  private static final double LONGEST_SECONDS = 30;

  String decoder = Decoders.DEFAULT;
  Map<String, String> codes = Map.of();
  ReadOptions reading = ReadOptions.NONE;
  Prior prior = Prior.builtIn();
  boolean trialGiven;
  double fromSeconds = 0.5;
  double toSeconds = 4;
  @Nullable Double windowSeconds;
  @Nullable Band band;
  @Nullable Integer dimension;
  @Nullable Integer prototypes;
  @Nullable Integer epochs;
  List<String> channels = List.of();
  @Nullable Double rateHz;
  long seed = 1;
  boolean search;
  double falsePerMinute = 2;
  List<Path> trueLabels = List.of();

  /** The defaults. */
  public CalibrationOptions() {}

  /** One of {@link Decoders#names}. */
  public CalibrationOptions decoder(String name) {
    Decoders.named(name);
    decoder = name;
    return this;
  }

  /** Class names and their cue codes, as in {@code left=T1,right=T2}. */
  public CalibrationOptions classes(String list) {
    return classes(CueCodes.codes(list, List.of()));
  }

  /** The class of each cue code or pattern, in the classes' order; empty for the known codes. */
  public CalibrationOptions classes(Map<String, String> classOfCode) {
    codes =
        classOfCode.isEmpty()
            ? Map.of()
            : CueCodes.rules(classOfCode, fromSeconds, toSeconds).codes();
    return this;
  }

  /** The other people whom {@code auto} learns from; {@link Prior#NONE} for nobody. */
  public CalibrationOptions prior(Prior others) {
    prior = others;
    return this;
  }

  /** What the files do not say, or say wrongly. */
  public CalibrationOptions reading(ReadOptions options) {
    reading = options;
    return this;
  }

  /** The span of imagery that counts, in seconds after the cue. */
  public CalibrationOptions trial(double from, double to) {
    require(
        from >= 0 && to > from && to <= 10 * LONGEST_SECONDS,
        "A trial needs 0 <= start < end <= 300 s, as in 0.5:4",
        from + ":" + to);
    fromSeconds = from;
    toSeconds = to;
    trialGiven = true;
    return this;
  }

  /** How far back a decision looks. */
  public CalibrationOptions window(double seconds) {
    require(seconds >= 0.1 && seconds <= LONGEST_SECONDS, "A window lasts 0.1 to 30 s", seconds);
    windowSeconds = seconds;
    return this;
  }

  public CalibrationOptions band(Band passBand) {
    band = passBand;
    return this;
  }

  /** The size that covariances are projected to. */
  public CalibrationOptions dimension(int size) {
    require(size >= 1, "The dimension must be at least 1", size);
    dimension = size;
    return this;
  }

  /** GLRSQ's prototypes a class. */
  public CalibrationOptions prototypes(int perClass) {
    require(perClass >= 1 && perClass <= 10, "A class has 1 to 10 prototypes", perClass);
    prototypes = perClass;
    return this;
  }

  /** GLRSQ's passes over the trials. With its prototypes fixed too, every step is exact. */
  public CalibrationOptions epochs(int passes) {
    require(passes >= 1 && passes <= 1000, "Training takes 1 to 1000 epochs", passes);
    epochs = passes;
    return this;
  }

  /** The channels to use, by label or by number from 1. */
  public CalibrationOptions channels(List<String> names) {
    channels = List.copyOf(names);
    return this;
  }

  /** The model's sampling rate; recordings at another are resampled. */
  public CalibrationOptions rate(double hz) {
    require(hz >= 16 && hz <= 20_000, "The rate must be 16 to 20000 Hz", hz);
    rateHz = hz;
    return this;
  }

  public CalibrationOptions seed(long value) {
    seed = value;
    return this;
  }

  /** Whether to search for this person's band and trial span, in place of the given ones. */
  public CalibrationOptions search(boolean wanted) {
    search = wanted;
    return this;
  }

  /** The false commands a minute that the thresholds are set for. */
  public CalibrationOptions falseCommands(double perMinute) {
    require(
        perMinute > 0 && Double.isFinite(perMinute),
        "The false commands a minute must be above 0",
        perMinute);
    falsePerMinute = perMinute;
    return this;
  }

  /** For each recording, the file that holds the classes of its unknown cues. */
  public CalibrationOptions trueLabels(List<Path> files) {
    trueLabels = List.copyOf(files);
    return this;
  }

  private static void require(boolean met, String rule, Object found) {
    if (!met) {
      throw new ImagoException(rule + "; found " + found + ".");
    }
  }
}
