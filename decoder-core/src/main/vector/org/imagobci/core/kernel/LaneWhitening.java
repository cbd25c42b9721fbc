package org.imagobci.core.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.imagobci.core.kernel.VectorLoops.LANES;
import static org.imagobci.core.kernel.VectorLoops.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.ejml.data.DMatrixRMaj;

/** W C Wᵀ for one symmetric C and a lower triangular W in each lane, in n³ / 2 multiplications. */
final class LaneWhitening {
  /** Four rows of W C. */
  private final double[][] half;

  /**
   * Written in each turn of a loop and never read. C2 unrolls these loops, and without a store in
   * between it moves all their loads to the front and runs out of registers.
   */
  private final double[] fence = new double[LANES];

  LaneWhitening(int size) {
    half = new double[4][size * LANES];
  }

  /** Takes four rows at a time from the last; the first few are folded onto row 0. */
  void apply(double[][] w, DMatrixRMaj c, double[][] out) {
    for (int top = w.length - 1; top >= 0; top -= 4) {
      for (int k = 0; k <= top; k += 2) {
        timesShared(w, top, c.data, k);
      }
      for (int j = 0; j <= top; j += 2) {
        timesTransposed(w, top, j, out);
      }
    }
  }

  /** Columns k and k + 1 of W C. */
  private void timesShared(double[][] w, int top, double[] c, int k) {
    double[] w0 = w[Math.max(top - 3, 0)], w1 = w[Math.max(top - 2, 0)];
    double[] w2 = w[Math.max(top - 1, 0)], w3 = w[top];
    int next = Math.min(k + 1, top);
    int leftAt = k * w.length, rightAt = next * w.length;
    DoubleVector l0 = zero(SPECIES), l1 = l0, l2 = l0, l3 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0;
    for (int m = 0; m <= top; m++) {
      DoubleVector l = broadcast(SPECIES, c[leftAt + m]);
      DoubleVector r = broadcast(SPECIES, c[rightAt + m]);
      DoubleVector x = fromArray(SPECIES, w0, m * LANES);
      l0 = x.fma(l, l0);
      r0 = x.fma(r, r0);
      x = fromArray(SPECIES, w1, m * LANES);
      l1 = x.fma(l, l1);
      r1 = x.fma(r, r1);
      x = fromArray(SPECIES, w2, m * LANES);
      l2 = x.fma(l, l2);
      r2 = x.fma(r, r2);
      x = fromArray(SPECIES, w3, m * LANES);
      l3 = x.fma(l, l3);
      r3 = x.fma(r, r3);
      r3.intoArray(fence, 0);
    }
    l0.intoArray(half[0], k * LANES);
    r0.intoArray(half[0], next * LANES);
    l1.intoArray(half[1], k * LANES);
    r1.intoArray(half[1], next * LANES);
    l2.intoArray(half[2], k * LANES);
    r2.intoArray(half[2], next * LANES);
    l3.intoArray(half[3], k * LANES);
    r3.intoArray(half[3], next * LANES);
  }

  /** Columns j and j + 1 of (W C) Wᵀ. */
  private void timesTransposed(double[][] w, int top, int j, double[][] out) {
    double[] h0 = half[0], h1 = half[1], h2 = half[2], h3 = half[3];
    int next = Math.min(j + 1, top);
    double[] left = w[j], right = w[next];
    DoubleVector l0 = zero(SPECIES), l1 = l0, l2 = l0, l3 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0;
    for (int at = 0, end = next * LANES; at <= end; at += LANES) {
      DoubleVector l = fromArray(SPECIES, left, at);
      DoubleVector r = fromArray(SPECIES, right, at);
      DoubleVector x = fromArray(SPECIES, h0, at);
      l0 = x.fma(l, l0);
      r0 = x.fma(r, r0);
      x = fromArray(SPECIES, h1, at);
      l1 = x.fma(l, l1);
      r1 = x.fma(r, r1);
      x = fromArray(SPECIES, h2, at);
      l2 = x.fma(l, l2);
      r2 = x.fma(r, r2);
      x = fromArray(SPECIES, h3, at);
      l3 = x.fma(l, l3);
      r3 = x.fma(r, r3);
      r3.intoArray(fence, 0);
    }
    l0.intoArray(out[Math.max(top - 3, 0)], j * LANES);
    r0.intoArray(out[Math.max(top - 3, 0)], next * LANES);
    l1.intoArray(out[Math.max(top - 2, 0)], j * LANES);
    r1.intoArray(out[Math.max(top - 2, 0)], next * LANES);
    l2.intoArray(out[Math.max(top - 1, 0)], j * LANES);
    r2.intoArray(out[Math.max(top - 1, 0)], next * LANES);
    l3.intoArray(out[top], j * LANES);
    r3.intoArray(out[top], next * LANES);
  }
}
