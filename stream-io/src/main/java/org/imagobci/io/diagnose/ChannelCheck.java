package org.imagobci.io.diagnose;

import static org.imagobci.io.diagnose.Finding.Level.OK;
import static org.imagobci.io.diagnose.Finding.Level.WARNING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imagobci.core.gate.ChannelQuality;
import org.imagobci.core.gate.SignalMonitor;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.source.StreamDescription;

/** Judges each EEG channel over a few seconds: the decoder's own checks, and mains hum. */
final class ChannelCheck {
  private static final String TOPIC = "channels";
  private static final int[] MAINS_HZ = {50, 60};
  private static final double STRONG_HUM_MICROVOLTS = 50;

  private final StreamDescription stream;
  private final int width;
  private final SignalMonitor monitor;
  private final ChannelQuality[] worst;

  /** The last second or less of frames. */
  private final double[] second;

  /** The least amplitude in any second: hum is steady, and a jump is not. */
  private final double[][] hum;

  /** What was said of each second whose values were too large for their unit. */
  private final List<String> oversize = new ArrayList<>();

  private int seconds;
  private int filled;

  ChannelCheck(StreamDescription stream) {
    this.stream = stream;
    width = stream.channels().size();
    monitor = new SignalMonitor(width, stream.rateHz());
    worst = new ChannelQuality[width];
    Arrays.fill(worst, ChannelQuality.OK);
    second = new double[(int) Math.round(stream.rateHz()) * width];
    hum = new double[MAINS_HZ.length][width];
  }

  void accept(double[] frames, int count) {
    monitor.accept(frames, count);
    for (int channel = 0; channel < width; channel++) {
      if (monitor.quality(channel).compareTo(worst[channel]) > 0) {
        worst[channel] = monitor.quality(channel);
      }
    }
    for (int i = 0; i < count * width; i++) {
      second[filled++] = frames[i];
      if (filled == second.length) {
        measureHum();
        if (Units.blockFrames(stream.rateHz()) * width <= second.length) {
          Units.oversizeWarning(second, stream.channels(), stream.rateHz())
              .ifPresent(oversize::add);
        }
        seconds++;
        filled = 0;
      }
    }
  }

  /** Whether a channel was flat, railed or not a number, any of which stops decoding. */
  boolean dead(int channel) {
    return worst[channel] != ChannelQuality.OK && worst[channel] != ChannelQuality.NOISY;
  }

  List<Finding> findings() {
    if (2 * oversize.size() > seconds) {
      // At that size every channel looks noisy, and nothing can be said of the electrodes.
      return List.of(Finding.of(Finding.Level.PROBLEM, TOPIC, "%s", oversize.get(0)));
    }
    List<Finding> findings = new ArrayList<>();
    for (ChannelQuality quality : ChannelQuality.values()) {
      String labels = labels(channel -> worst[channel] == quality);
      if (!labels.isEmpty()) {
        Finding.Level level = quality == ChannelQuality.OK ? OK : WARNING;
        findings.add(Finding.of(level, TOPIC, advice(quality), labels));
      }
    }
    for (int k = 0; k < MAINS_HZ.length; k++) {
      double[] amplitudes = hum[k];
      String labels = labels(channel -> amplitudes[channel] > STRONG_HUM_MICROVOLTS);
      if (!labels.isEmpty()) {
        findings.add(
            Finding.of(
                WARNING,
                TOPIC,
                "Mains hum at %d Hz above %.0f uV: %s. Check these and the ground electrode, and"
                    + " move power cables away.",
                MAINS_HZ[k],
                STRONG_HUM_MICROVOLTS,
                labels));
      }
    }
    return findings;
  }

  private static String advice(ChannelQuality quality) {
    return switch (quality) {
      case OK -> "Good: %s.";
      case NOISY -> "Noisy or jumping: %s. Add gel, fix the cables, and have the person sit still.";
      case FLAT -> "Flat: %s. Plug these electrodes in, or calibrate without them.";
      case RAILED ->
          "Stuck at the end of their range: %s. Reseat these, the reference and the ground.";
      case MISSING -> "Not numbers: %s. Restart the connector, or calibrate without them.";
    };
  }

  private String labels(IntPredicate test) {
    return IntStream.range(0, width)
        .filter(channel -> stream.channels().get(channel).eeg() && test.test(channel))
        .mapToObj(channel -> stream.channels().get(channel).label())
        .collect(Collectors.joining(", "));
  }

  /** amplitude = 2 |Σ w (x - x₀) e^(-iωn)| / Σ w, with a Hann window w */
  private void measureHum() {
    int length = second.length / width;
    for (int k = 0; k < MAINS_HZ.length && 2 * MAINS_HZ[k] < stream.rateHz(); k++) {
      double[] real = new double[width];
      double[] imaginary = new double[width];
      for (int i = 0; i < length; i++) {
        double window = 1 - Math.cos(2 * Math.PI * i / length);
        double cosine = window * Math.cos(2 * Math.PI * MAINS_HZ[k] * i / stream.rateHz());
        double sine = window * Math.sin(2 * Math.PI * MAINS_HZ[k] * i / stream.rateHz());
        for (int channel = 0; channel < width; channel++) {
          double value = second[i * width + channel] - second[channel];
          real[channel] += cosine * value;
          imaginary[channel] += sine * value;
        }
      }
      for (int channel = 0; channel < width; channel++) {
        double amplitude = 2 * Math.hypot(real[channel], imaginary[channel]) / length;
        hum[k][channel] = seconds > 0 ? Math.min(hum[k][channel], amplitude) : amplitude;
      }
    }
  }
}
