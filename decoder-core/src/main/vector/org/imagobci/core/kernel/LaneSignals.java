package org.imagobci.core.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.imagobci.core.kernel.VectorLoops.LANES;
import static org.imagobci.core.kernel.VectorLoops.SPECIES;

import jdk.incubator.vector.DoubleVector;

/** Loops along time, with a channel in each lane and the state in registers. */
final class LaneSignals {
  private LaneSignals() {}

  /** The last vector steps back to end at the last channel, and keeps its own state. */
  static void filter(
      Biquads filter, int slot, double[] in, int inAt, double[] out, int outAt, int frames) {
    int channel = Math.min(slot, filter.channels - LANES);
    twoSections(filter, 0, slot, in, inAt + channel, out, outAt + channel, frames);
    twoSections(filter, 1, slot, out, outAt + channel, out, outAt + channel, frames);
  }

  /** All four at once would not fit in the registers, and each frame would wait for the last. */
  private static void twoSections(
      Biquads filter, int half, int slot, double[] in, int from, double[] out, int to, int frames) {
    int channels = filter.channels, first = 4 * half;
    double[][] delays = filter.delays;
    double[] a = filter.feedback;
    DoubleVector origin =
        fromArray(SPECIES, filter.origin, Math.min(slot, channels - LANES))
            .mul(broadcast(SPECIES, 1.0 - half));
    DoubleVector gain = broadcast(SPECIES, half == 0 ? 1.0 : filter.gain);
    DoubleVector a0 = broadcast(SPECIES, a[first]), b0 = broadcast(SPECIES, a[first + 1]);
    DoubleVector a1 = broadcast(SPECIES, a[first + 2]), b1 = broadcast(SPECIES, a[first + 3]);
    DoubleVector last0 = fromArray(SPECIES, delays[first], slot);
    DoubleVector before0 = fromArray(SPECIES, delays[first + 1], slot);
    DoubleVector last1 = fromArray(SPECIES, delays[first + 2], slot);
    DoubleVector before1 = fromArray(SPECIES, delays[first + 3], slot);
    for (int at = 0, end = frames * channels; at < end; at += channels) {
      // w = x − a₁ w₁ − a₂ w₂; y = w − w₂
      DoubleVector x = fromArray(SPECIES, in, from + at).sub(origin);
      DoubleVector w = last0.fma(a0, before0.fma(b0, x));
      x = w.sub(before0);
      before0 = last0;
      last0 = w;
      w = last1.fma(a1, before1.fma(b1, x));
      w.sub(before1).mul(gain).intoArray(out, to + at);
      before1 = last1;
      last1 = w;
    }
    last0.intoArray(delays[first], slot);
    before0.intoArray(delays[first + 1], slot);
    last1.intoArray(delays[first + 2], slot);
    before1.intoArray(delays[first + 3], slot);
  }

  static void extremes(double[] frames, int count, int channel, double[] lowest, double[] highest) {
    int channels = lowest.length;
    DoubleVector low = fromArray(SPECIES, frames, channel), high = low;
    for (int at = channel + channels, end = count * channels; at < end; at += channels) {
      DoubleVector x = fromArray(SPECIES, frames, at);
      low = low.min(x);
      high = high.max(x);
    }
    low.intoArray(lowest, channel);
    high.intoArray(highest, channel);
  }
}
