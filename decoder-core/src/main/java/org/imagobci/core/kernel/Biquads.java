package org.imagobci.core.kernel;

import java.util.Arrays;
import java.util.Objects;

/**
 * Four sections (1 − z⁻²) / (1 + a₁ z⁻¹ + a₂ z⁻²) in series and a gain, run in direct form II on
 * every channel of interleaved frames. An instance serves one thread.
 */
public final class Biquads {
  public static final int SECTIONS = 4;

  /** A flat signal lets the state decay towards subnormal numbers, which are slow. */
  private static final double NEGLIGIBLE = 1e-60;

  private static final int FRAMES_BETWEEN_FLUSHES = 256;

  final int channels;
  final double gain;

  /** −a₁ and −a₂ for each section. */
  final double[] feedback = new double[2 * SECTIONS];

  /** Each section's last inner value and the one before it, by channel. */
  final double[][] delays;

  /** Subtracted from the input: the sections block a constant, so rest is steady state for it. */
  final double[] origin;

  private int sinceFlush;

  /** Takes a₁ and a₂ for each section in turn. */
  public Biquads(double gain, double[] denominators, int channels) {
    this.channels = channels;
    this.gain = gain;
    Arrays.setAll(feedback, i -> -denominators[i]);
    delays = Loops.rows(2 * SECTIONS, channels);
    origin = new double[channels];
  }

  /** Takes the state that this frame would leave if it had always been the input. */
  public void settleOn(double[] frames, int offsetFrames) {
    System.arraycopy(frames, offsetFrames * channels, origin, 0, channels);
    for (double[] delay : delays) {
      Arrays.fill(delay, 0);
    }
  }

  /** Filters into another array; offsets count frames. */
  public void apply(double[] frames, int offset, int count, double[] out, int outOffset) {
    Objects.checkFromIndexSize(offset, count, frames.length / channels);
    Objects.checkFromIndexSize(outOffset, count, out.length / channels);
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, FRAMES_BETWEEN_FLUSHES - sinceFlush);
      Simd.LOOPS.filter(
          this, frames, (offset + done) * channels, out, (outOffset + done) * channels, run);
      done += run;
      sinceFlush += run;
      if (sinceFlush == FRAMES_BETWEEN_FLUSHES) {
        flush();
      }
    }
  }

  private void flush() {
    sinceFlush = 0;
    for (double[] delay : delays) {
      for (int c = 0; c < delay.length; c++) {
        if (Math.abs(delay[c]) < NEGLIGIBLE) {
          delay[c] = 0;
        }
      }
    }
  }
}
