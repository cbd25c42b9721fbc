package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;

/** Xᵀ X for the few frames of a hop, as a packed lower triangle. An instance serves one thread. */
public final class Gram {
  private final int frames;
  private final int channels;
  private final double[][] strips;

  public Gram(int frames, int channels) {
    this.frames = frames;
    this.channels = channels;
    int width = Simd.LOOPS.stripWidth();
    strips = new double[(channels + width - 1) / width][frames * width];
  }

  /** The length of an output: the triangle, and room for a loop to run past it. */
  public int length() {
    return channels * (channels + 1) / 2 + 2 * Loops.MAX_LANES;
  }

  /** Entry (i, j), for j ≤ i, goes to i (i + 1) / 2 + j. */
  public void of(DMatrixRMaj x, double[] out) {
    Shapes.require(x, frames, channels);
    int width = Simd.LOOPS.stripWidth();
    for (int strip = 0; strip < strips.length; strip++) {
      Simd.LOOPS.copyStrip(x, strip * width, strips[strip]);
    }
    // A tile that overhangs the diagonal spoils the start of later rows, so those come after it.
    for (int strip = strips.length - 1; strip >= 0; strip--) {
      for (int row = strip * width; row < channels; row += 4) {
        Simd.LOOPS.gramTile(strips[row / width], row, channels, strips[strip], strip * width, out);
      }
    }
  }
}
