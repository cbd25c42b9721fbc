package org.imagobci.io.amplifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;

/**
 * Tells the unit of EEG from its name or, since names are often missing or wrong, from its size.
 *
 * <p>The size is the median change over 1/64 s, across channels, in the first quarter-second block
 * in which anything moves. A file and its stream therefore get the same answer, and offsets, spikes
 * and dead channels do not count.
 */
public final class Units {
  private static final double BLOCK_SECONDS = 0.25;
  private static final double LAG_SECONDS = 1 / 64.0;

  // EEG changes by 2 to 20 uV over the lag, and by several hundred under heavy mains hum.
  private static final double LARGEST_IN_VOLTS = 7e-4;
  private static final double LARGEST_IN_MILLIVOLTS = 0.2;
  private static final double LARGEST_IN_MICROVOLTS = 1e6;

  /** Without its hum, not even a loose electrode changes so much for long. */
  private static final double LARGEST_WITHOUT_HUM = 1000;

  private static final int[] MAINS_HZ = {50, 60};
  private static final int BLOCKS_JUDGED = 15;

  private Units() {}

  /** The factor from a named unit to microvolts; empty unless it is a voltage. */
  public static OptionalDouble toMicrovolts(String unit) {
    String word = unit.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s_-]|s$", "");
    return switch (word) {
      case "v", "volt" -> OptionalDouble.of(1e6);
      case "mv", "millivolt" -> OptionalDouble.of(1e3);
      case "uv", "\u00b5v", "\u03bcv", "\ufffdv", "muv", "microv", "microvolt", "uvolt" ->
          OptionalDouble.of(1);
      case "nv", "nanovolt" -> OptionalDouble.of(1e-3);
      default -> OptionalDouble.empty();
    };
  }

  /** How many frames {@link #detect(double[], List, double)} looks at. */
  public static int blockFrames(double rateHz) {
    return (int) Math.max(8, Math.round(BLOCK_SECONDS * rateHz));
  }

  /** The factor that turns a recording's EEG into microvolts. */
  public static double detect(Recording recording) {
    int block = blockFrames(recording.rateHz());
    if (block > recording.length()) {
      return 1;
    }
    double[] frames = new double[block * recording.channels().size()];
    for (int from = 0; from + block <= recording.length(); from += block) {
      recording.copyFrames(from, block, frames);
      OptionalDouble factor = detect(frames, recording.channels(), recording.rateHz());
      if (factor.isPresent()) {
        return factor.getAsDouble();
      }
    }
    return 1;
  }

  /** The factor that turns one block's EEG into microvolts; empty if nothing moves in it. */
  public static OptionalDouble detect(double[] frames, List<Channel> channels, double rateHz) {
    double size = size(frames, channels, rateHz, UnaryOperator.identity());
    if (Double.isNaN(size)) {
      return OptionalDouble.empty();
    }
    if (size < LARGEST_IN_MILLIVOLTS) {
      return OptionalDouble.of(size < LARGEST_IN_VOLTS ? 1e6 : 1e3);
    }
    return OptionalDouble.of(size < LARGEST_IN_MICROVOLTS ? 1 : 1e-6);
  }

  /** What to tell the user of a detected factor other than 1. */
  public static String warning(double factor) {
    return factor < 1
        ? "The EEG values are a million times too large for their unit; they are scaled down."
        : "The EEG values are too small to be microvolts; they are read as %s."
            .formatted(factor > 1e3 ? "volts" : "millivolts");
  }

  /**
   * What to tell the user if a block's EEG is about a thousand times too large for microvolts. A
   * cap that is being put on looks the same for a moment, so such values are never scaled unasked.
   */
  public static Optional<String> oversizeWarning(
      double[] frames, List<Channel> channels, double rateHz) {
    double size =
        Arrays.stream(MAINS_HZ)
            .mapToDouble(hum -> size(frames, channels, rateHz, row -> without(hum, row, rateHz)))
            .min()
            .orElseThrow();
    return size > LARGEST_WITHOUT_HUM && size < LARGEST_IN_MICROVOLTS
        ? Optional.of(
            "The EEG values are about a thousand times too large for microvolts. If they are"
                + " nanovolts, add --scale 0.001.")
        : Optional.empty();
  }

  /** The same for a recording, if it holds for most of some blocks from all over it. */
  public static Optional<String> oversizeWarning(
      float[][] rows, List<Channel> channels, double rateHz) {
    Recording recording = new Recording("", rateHz, channels, rows, List.of(), List.of());
    int block = blockFrames(rateHz);
    int blocks = Math.min(recording.length() / block, BLOCKS_JUDGED);
    double[] frames = new double[blocks == 0 ? 0 : block * channels.size()];
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < blocks; i++) {
      recording.copyFrames(recording.length() / blocks * i, block, frames);
      oversizeWarning(frames, channels, rateHz).ifPresent(warnings::add);
    }
    return warnings.stream().skip(blocks / 2).findFirst();
  }

  /** The median over the EEG channels that move; NaN if none does. */
  private static double size(
      double[] frames, List<Channel> channels, double rateHz, UnaryOperator<double[]> filter) {
    int width = channels.size();
    double[] sizes =
        IntStream.range(0, width)
            .filter(channel -> channels.get(channel).eeg())
            .mapToObj(
                channel ->
                    IntStream.range(0, blockFrames(rateHz))
                        .mapToDouble(i -> frames[i * width + channel])
                        .toArray())
            .mapToDouble(row -> medianChange(filter.apply(row), rateHz))
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    return sizes.length == 0 ? Double.NaN : sizes[sizes.length / 2];
  }

  /** y[n] = (x[n] - 2 cos(ωk) x[n+k] + x[n+2k]) / (2 - 2 cos(ωk)), with k a quarter of a period */
  private static double[] without(double humHz, double[] row, double rateHz) {
    int k = (int) Math.max(1, Math.round(rateHz / (4 * humHz)));
    double cosine = Math.cos(2 * Math.PI * humHz * k / rateHz);
    return cosine > 0.5
        ? row
        : IntStream.range(0, row.length - 2 * k)
            .mapToDouble(
                n -> (row[n] - 2 * cosine * row[n + k] + row[n + 2 * k]) / (2 - 2 * cosine))
            .toArray();
  }

  private static double medianChange(double[] row, double rateHz) {
    int lag = (int) Math.max(1, Math.round(LAG_SECONDS * rateHz));
    double[] changes = new double[row.length - lag];
    for (int i = 0; i < changes.length; i++) {
      double change = Math.abs(row[i + lag] - row[i]);
      changes[i] = Double.isFinite(change) ? change : 0;
    }
    Arrays.sort(changes);
    return changes[changes.length / 2];
  }
}
