package org.imagobci.io.format;

import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.recording.Channel;

/** A channel of a file, whose value is {@code stored * gain + offset}; voltages come out in uV. */
record Signal(Channel channel, double gain, double offset) {
  /** Units that say nothing of what was measured. */
  private static final Pattern VAGUE_UNIT =
      Pattern.compile(
          "(?i)[-?1]?|n/?a|none|unknown|a\\.?u\\.?|arb.*|counts?|adc|adu|bits?|lsb|raw");

  /** The gain and offset give the file's own unit. */
  static Signal of(int position, String label, String unit, double gain, double offset) {
    String name = label.isEmpty() ? Labels.placeholder(position) : label;
    if (Labels.isTrigger(name, "")) {
      return new Signal(new Channel(name, "", false), gain, offset);
    }
    OptionalDouble factor = Units.toMicrovolts(unit);
    boolean eeg =
        Labels.isEeg(name, "") && (factor.isPresent() || VAGUE_UNIT.matcher(unit).matches());
    Channel channel = new Channel(name, factor.isPresent() ? Channel.MICROVOLTS : unit, eeg);
    return new Signal(channel, gain * factor.orElse(1), offset * factor.orElse(1));
  }

  /** The ranges are physical minimum and maximum, then digital minimum and maximum. */
  static Signal ranged(
      int position, String label, String unit, double[] ranges, Findings findings) {
    double gain = (ranges[1] - ranges[0]) / (ranges[3] - ranges[2]);
    double offset = ranges[0] - gain * ranges[2];
    if (gain == 0 || !Double.isFinite(gain + offset)) {
      Signal unscaled = of(position, label, "", 1, 0);
      findings.warn(unscaled.channel().label() + " has no usable range, and is read as stored");
      return unscaled;
    }
    return of(position, label, unit, gain, offset);
  }

  Signal notEeg() {
    return new Signal(new Channel(channel.label(), channel.unit(), false), gain, offset);
  }

  float value(double stored) {
    return (float) (stored * gain + offset);
  }
}
