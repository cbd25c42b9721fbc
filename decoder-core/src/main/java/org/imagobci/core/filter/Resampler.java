package org.imagobci.core.filter;

import java.util.Arrays;

/**
 * Changes the rate of a signal causally, by any ratio, without allocating.
 *
 * <p>Each output is a Kaiser-windowed sinc over the newest inputs. The filter is flat up to a
 * quarter of the lower rate (and to 45 Hz where that rate leaves room), and only stops what would
 * fold into that band, which keeps its delay short. After {@code n} inputs there have been {@code
 * floor(n toHz / fromHz)} outputs. Equal rates pass through untouched.
 */
public final class Resampler {
  private static final double ATTENUATION_DB = 80;
  private static final double HIGHEST_RHYTHM_HZ = 45;
  private static final int KERNEL_STEPS = 4096;

  private final int channels;
  private final double fromHz;
  private final double toHz;
  private final double halfWidth;
  private final double[] kernel = new double[KERNEL_STEPS + 2];
  private final int slots;
  private final double[] history;
  private long pushed;
  private long produced;
  private boolean primed;

  public Resampler(int channels, double fromHz, double toHz) {
    if (channels < 1 || !(fromHz > 0 && toHz > 0 && Double.isFinite(fromHz + toHz))) {
      throw new IllegalArgumentException(channels + " channels from " + fromHz + " to " + toHz);
    }
    this.channels = channels;
    this.fromHz = fromHz;
    this.toHz = toHz;
    double lowerHz = Math.min(fromHz, toHz);
    double passHz = Math.max(lowerHz / 4, Math.min(HIGHEST_RHYTHM_HZ, 0.4 * lowerHz));
    // Kaiser's estimates: length = (A - 8) / (2.285 Δω), β = 0.1102 (A - 8.7)
    double transition = 2 * Math.PI * (lowerHz - 2 * passHz) / fromHz;
    halfWidth = fromHz == toHz ? 0 : (ATTENUATION_DB - 8) / (2.285 * transition) / 2;
    double beta = 0.1102 * (ATTENUATION_DB - 8.7);
    for (int i = 0; i <= KERNEL_STEPS; i++) {
      double x = (double) i / KERNEL_STEPS;
      double phase = Math.PI * x * halfWidth * lowerHz / fromHz;
      kernel[i] = (phase == 0 ? 1 : Math.sin(phase) / phase) * bessel(beta * Math.sqrt(1 - x * x));
    }
    slots = (int) Math.ceil(2 * halfWidth) + 3;
    history = new double[slots * channels];
  }

  /** How far the output lags the input. */
  public double delaySeconds() {
    return halfWidth / fromHz;
  }

  /** Forgets the past: the next frame is taken to have always been there. Counts carry on. */
  public void restart() {
    primed = false;
  }

  /** Takes one frame. Call {@link #next} until it returns false before pushing another. */
  public void push(double[] frame) {
    if (!primed) {
      for (int slot = 0; slot < slots; slot++) {
        System.arraycopy(frame, 0, history, slot * channels, channels);
      }
      primed = true;
    }
    System.arraycopy(frame, 0, history, offsetOf(pushed), channels);
    pushed++;
  }

  /** Writes the next output frame, if the input has reached it. */
  public boolean next(double[] out) {
    double due = fromHz == toHz ? produced + 1 : (produced + 1) * fromHz / toHz;
    if (due > pushed) {
      return false;
    }
    produced++;
    if (fromHz == toHz) {
      System.arraycopy(history, offsetOf(pushed - 1), out, 0, channels);
    } else {
      interpolate(due - 1, out);
    }
    return true;
  }

  private void interpolate(double end, double[] out) {
    Arrays.fill(out, 0, channels, 0);
    double centre = end - halfWidth;
    double total = 0;
    for (long input = (long) Math.ceil(centre - halfWidth); input <= end; input++) {
      double position = Math.abs(input - centre) / halfWidth * KERNEL_STEPS;
      int step = (int) position;
      double weight = kernel[step] + (position - step) * (kernel[step + 1] - kernel[step]);
      int offset = offsetOf(input);
      for (int channel = 0; channel < channels; channel++) {
        out[channel] += weight * history[offset + channel];
      }
      total += weight;
    }
    // Weights that sum to exactly 1 keep an electrode's offset from turning into a tone.
    for (int channel = 0; channel < channels; channel++) {
      out[channel] /= total;
    }
  }

  private int offsetOf(long input) {
    return Math.floorMod(input, slots) * channels;
  }

  /** I₀(x) = Σ ((x/2)^k / k!)² */
  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-16 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
