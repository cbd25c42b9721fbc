package org.imagobci.io.format;

import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.recording.Channel;

/**
 * A channel of a file, whose value is {@code stored * gain + offset}; voltages come out in uV.
 *
 * @param unitFactor the part of the gain and offset that turns the file's unit into microvolts
 * @param trigger whether it carries event codes as levels
 */
record StoredChannel(
    Channel channel, double gain, double offset, double unitFactor, boolean trigger) {
  /** Units that say nothing of what was measured. */
  private static final Pattern VAGUE_UNIT =
      Pattern.compile(
          "(?i)[-?1]?|n/?a|none|unknown|a\\.?u\\.?|arb.*|counts?|adc|adu|bits?|lsb|raw");

  /** The gain and offset give the file's own unit. */
  static StoredChannel of(int position, String label, String unit, double gain, double offset) {
    String name = label.isEmpty() ? Labels.placeholder(position) : label;
    if (Labels.isTrigger(name, "")) {
      return ofTrigger(name, gain, offset);
    }
    OptionalDouble factor = Units.toMicrovolts(unit);
    boolean eeg =
        Labels.isEeg(name, "") && (factor.isPresent() || VAGUE_UNIT.matcher(unit).matches());
    Channel channel = new Channel(name, factor.isPresent() ? Channel.MICROVOLTS : unit, eeg);
    double unitFactor = factor.orElse(1);
    return new StoredChannel(channel, gain * unitFactor, offset * unitFactor, unitFactor, false);
  }

  static StoredChannel ofTrigger(String label, double gain, double offset) {
    return new StoredChannel(new Channel(label, "", false), gain, offset, 1, true);
  }

  /** So many channels of one unit and gain, with as many of the labels as there are. */
  static List<StoredChannel> all(int count, List<String> labels, String unit, double gain) {
    return IntStream.range(0, Limits.channels(count))
        .mapToObj(i -> of(i, i < labels.size() ? labels.get(i) : "", unit, gain, 0))
        .toList();
  }

  /** The ranges are physical minimum and maximum, then digital minimum and maximum. */
  static StoredChannel ranged(
      int position, String label, String unit, double[] ranges, Findings findings) {
    double gain = (ranges[1] - ranges[0]) / (ranges[3] - ranges[2]);
    double offset = ranges[0] - gain * ranges[2];
    if (gain == 0 || !Double.isFinite(gain + offset)) {
      StoredChannel unscaled = of(position, label, "", 1, 0);
      findings.warn(unscaled.channel().label() + " has no usable range, and is read as stored");
      return unscaled;
    }
    return of(position, label, unit, gain, offset);
  }

  StoredChannel notEeg() {
    Channel other = new Channel(channel.label(), channel.unit(), false);
    return new StoredChannel(other, gain, offset, unitFactor, trigger);
  }

  StoredChannel notTrigger() {
    return new StoredChannel(channel, gain, offset, unitFactor, false);
  }

  float value(double stored) {
    return (float) (stored * gain + offset);
  }
}
