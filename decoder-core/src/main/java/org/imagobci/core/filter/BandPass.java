package org.imagobci.core.filter;

import org.imagobci.core.kernel.Biquads;

/** A causal fourth-order Butterworth band-pass over all channels of a stream. */
public final class BandPass {
  /** The share of a disturbance that may remain in a settled filter. */
  private static final double SETTLED = 0.01;

  private final Butterworth design;
  private final Biquads sections;
  private boolean started;

  public BandPass(Band band, int channels, double rateHz) {
    design = Butterworth.bandPass(band, rateHz);
    sections = new Biquads(design.gain(), design.denominators(), channels);
  }

  /** Makes the filter behave as if the next frame had always been its input. */
  public void restart() {
    started = false;
  }

  /** How many frames the slowest pole needs to forget a disturbance. */
  public int settlingFrames() {
    return (int) Math.ceil(Math.log(SETTLED) / Math.log(design.largestPoleRadius()));
  }

  /** Filters interleaved frames into another array; offsets count frames. */
  public void apply(double[] frames, int offset, int count, double[] out, int outOffset) {
    if (!started && count > 0) {
      sections.settleOn(frames, offset);
      started = true;
    }
    sections.apply(frames, offset, count, out, outOffset);
  }
}
