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
    int channels = filter.channels;
    int channel = Math.min(slot, channels - LANES);
    double[][] delays = filter.delays;
    double[] a = filter.feedback;
    DoubleVector origin = fromArray(SPECIES, filter.origin, channel);
    DoubleVector last0 = fromArray(SPECIES, delays[0], slot);
    DoubleVector before0 = fromArray(SPECIES, delays[1], slot);
    DoubleVector last1 = fromArray(SPECIES, delays[2], slot);
    DoubleVector before1 = fromArray(SPECIES, delays[3], slot);
    DoubleVector last2 = fromArray(SPECIES, delays[4], slot);
    DoubleVector before2 = fromArray(SPECIES, delays[5], slot);
    DoubleVector last3 = fromArray(SPECIES, delays[6], slot);
    DoubleVector before3 = fromArray(SPECIES, delays[7], slot);
    for (int at = channel, end = frames * channels; at < end; at += channels) {
      // w = x − a₁ w₁ − a₂ w₂; y = w − w₂
      DoubleVector x = fromArray(SPECIES, in, inAt + at).sub(origin);
      DoubleVector w =
          last0.fma(broadcast(SPECIES, a[0]), before0.fma(broadcast(SPECIES, a[1]), x));
      x = w.sub(before0);
      before0 = last0;
      last0 = w;
      w = last1.fma(broadcast(SPECIES, a[2]), before1.fma(broadcast(SPECIES, a[3]), x));
      x = w.sub(before1);
      before1 = last1;
      last1 = w;
      w = last2.fma(broadcast(SPECIES, a[4]), before2.fma(broadcast(SPECIES, a[5]), x));
      x = w.sub(before2);
      before2 = last2;
      last2 = w;
      w = last3.fma(broadcast(SPECIES, a[6]), before3.fma(broadcast(SPECIES, a[7]), x));
      w.sub(before3).mul(broadcast(SPECIES, filter.gain)).intoArray(out, outAt + at);
      before3 = last3;
      last3 = w;
    }
    last0.intoArray(delays[0], slot);
    before0.intoArray(delays[1], slot);
    last1.intoArray(delays[2], slot);
    before1.intoArray(delays[3], slot);
    last2.intoArray(delays[4], slot);
    before2.intoArray(delays[5], slot);
    last3.intoArray(delays[6], slot);
    before3.intoArray(delays[7], slot);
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
