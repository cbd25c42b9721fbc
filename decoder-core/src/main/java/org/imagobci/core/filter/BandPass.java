package org.imagobci.core.filter;

import java.util.Arrays;

/** A causal fourth-order Butterworth band-pass over all channels of a stream. */
public final class BandPass {
  /** The share of a disturbance that may remain in a settled filter. */
  private static final double SETTLED = 0.01;

  private final int channels;
  private final double[] sections;
  private final double[] state;
  private boolean started;

  public BandPass(Band band, int channels, double rateHz) {
    this.channels = channels;
    sections = Butterworth.bandPass(band, rateHz);
    state = new double[2 * Butterworth.SECTIONS * channels];
  }

  /** Makes the filter behave as if the next frame had always been its input. */
  public void restart() {
    started = false;
  }

  /** How many frames the slowest pole needs to forget a disturbance. */
  public int settlingFrames() {
    double slowest = 0;
    for (int s = 0; s < Butterworth.SECTIONS; s++) {
      slowest = Math.max(slowest, sections[3 * s + 2]);
    }
    return (int) Math.ceil(2 * Math.log(SETTLED) / Math.log(slowest));
  }

  /** Filters interleaved frames; offsets count frames. */
  public void apply(double[] frames, int offset, int count, double[] out, int outOffset) {
    if (!started && count > 0) {
      Arrays.fill(state, 0);
      for (int c = 0; c < channels; c++) {
        state[c] = -sections[0] * frames[offset * channels + c];
        state[channels + c] = state[c];
      }
      started = true;
    }
    for (int t = 0; t < count; t++) {
      for (int c = 0; c < channels; c++) {
        double x = frames[(offset + t) * channels + c];
        for (int s = 0; s < Butterworth.SECTIONS; s++) {
          int at = 2 * s * channels + c;
          double in = sections[3 * s] * x;
          x = in + state[at];
          state[at] = state[at + channels] - sections[3 * s + 1] * x;
          state[at + channels] = -in - sections[3 * s + 2] * x;
        }
        out[(outOffset + t) * channels + c] = x;
      }
    }
  }
}
