package org.imagobci.io.amplifier;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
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
    int width = channels.size();
    double[] sizes =
        IntStream.range(0, width)
            .filter(channel -> channels.get(channel).eeg())
            .mapToDouble(channel -> medianChange(frames, width, channel, rateHz))
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    if (sizes.length == 0) {
      return OptionalDouble.empty();
    }
    double size = sizes[sizes.length / 2];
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

  private static double medianChange(double[] frames, int width, int channel, double rateHz) {
    int lag = (int) Math.max(1, Math.round(LAG_SECONDS * rateHz));
    double[] changes = new double[blockFrames(rateHz) - lag];
    for (int i = 0; i < changes.length; i++) {
      double change = Math.abs(frames[(i + lag) * width + channel] - frames[i * width + channel]);
      changes[i] = Double.isFinite(change) ? change : 0;
    }
    Arrays.sort(changes);
    return changes[changes.length / 2];
  }
}
