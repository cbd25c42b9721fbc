package org.imagobci.calibration.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.imagobci.calibration.trial.Run;

/** One channel's power density in Hann windows of one second. */
final class Periodogram {
  private final float[] samples;
  private final double toMicrovolts;
  private final double rateHz;
  private final double[] taper;

  Periodogram(Run run, int channel) {
    samples = run.recording().samples()[run.input().source()[channel]];
    toMicrovolts = run.input().toMicrovolts()[channel];
    rateHz = run.recording().rateHz();
    taper = new double[(int) Math.round(rateHz)];
    Arrays.setAll(taper, i -> Math.pow(Math.sin(Math.PI * i / taper.length), 2));
  }

  /** Whether the recording has the whole second that starts here. */
  boolean covers(double fromSeconds) {
    return fromSeconds >= 0 && (int) (fromSeconds * rateHz) + taper.length <= samples.length;
  }

  /** One-sided, in µV²/Hz, for a second that the recording {@link #covers}. */
  double[] density(double fromSeconds, double[] hertz) {
    int from = (int) (fromSeconds * rateHz);
    int length = taper.length;
    double mean = IntStream.range(from, from + length).mapToDouble(i -> samples[i]).sum() / length;
    double[] segment = new double[length];
    Arrays.setAll(segment, i -> toMicrovolts * (samples[from + i] - mean) * taper[i]);
    // The squares of a Hann window sum to 3/8 of its length.
    return Arrays.stream(hertz)
        .map(hz -> 2 * power(segment, hz / rateHz) / (rateHz * 0.375 * length))
        .toArray();
  }

  /** |DFT|² at one frequency by Goertzel's recurrence, which suits any length. */
  private static double power(double[] segment, double cyclesPerSample) {
    double coefficient = 2 * Math.cos(2 * Math.PI * cyclesPerSample);
    double last = 0;
    double before = 0;
    for (double value : segment) {
      double next = value + coefficient * last - before;
      before = last;
      last = next;
    }
    return last * last + before * before - coefficient * last * before;
  }
}
