package org.imagobci.core.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.imagobci.core.kernel.VectorLoops.LANES;
import static org.imagobci.core.kernel.VectorLoops.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.ejml.data.DMatrixRMaj;

/** Products with a strip of two vectors, four rows at a time; see {@link Loops#stripWidth}. */
final class LaneStrips {
  static final int WIDTH = 2 * LANES;

  private LaneStrips() {}

  /** Columns past the last are filled from the next row, where there is one, and never matter. */
  static void copyStrip(DMatrixRMaj x, int column, double[] strip) {
    double[] data = x.data;
    int from = column, to = 0;
    for (; to < strip.length && from + WIDTH <= data.length; from += x.numCols, to += WIDTH) {
      fromArray(SPECIES, data, from).intoArray(strip, to);
      fromArray(SPECIES, data, from + LANES).intoArray(strip, to + LANES);
    }
    for (; to < strip.length; from += x.numCols, to += WIDTH) {
      System.arraycopy(data, from, strip, to, data.length - from);
    }
  }

  /** The rows up to the last; the first few are folded onto row 0. */
  static void fourRows(DMatrixRMaj a, int last, int depth, double[] b, double[] out) {
    int i0 = Math.max(last - 3, 0), i1 = Math.max(last - 2, 0), i2 = Math.max(last - 1, 0);
    int a0 = i0 * a.numCols, a1 = i1 * a.numCols, a2 = i2 * a.numCols, a3 = last * a.numCols;
    double[] data = a.data;
    DoubleVector l0 = zero(SPECIES), l1 = l0, l2 = l0, l3 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0;
    for (int k = 0; k < depth; k++) {
      DoubleVector l = fromArray(SPECIES, b, k * WIDTH);
      DoubleVector r = fromArray(SPECIES, b, k * WIDTH + LANES);
      DoubleVector x = broadcast(SPECIES, data[a0 + k]);
      l0 = x.fma(l, l0);
      r0 = x.fma(r, r0);
      x = broadcast(SPECIES, data[a1 + k]);
      l1 = x.fma(l, l1);
      r1 = x.fma(r, r1);
      x = broadcast(SPECIES, data[a2 + k]);
      l2 = x.fma(l, l2);
      r2 = x.fma(r, r2);
      x = broadcast(SPECIES, data[a3 + k]);
      l3 = x.fma(l, l3);
      r3 = x.fma(r, r3);
      // As in LaneWhitening, a store keeps the unrolled loop within the registers.
      r3.intoArray(out, last * WIDTH);
    }
    l0.intoArray(out, i0 * WIDTH);
    r0.intoArray(out, i0 * WIDTH + LANES);
    l1.intoArray(out, i1 * WIDTH);
    r1.intoArray(out, i1 * WIDTH + LANES);
    l2.intoArray(out, i2 * WIDTH);
    r2.intoArray(out, i2 * WIDTH + LANES);
    l3.intoArray(out, last * WIDTH);
    r3.intoArray(out, last * WIDTH + LANES);
  }

  static void gramTile(
      double[] rows, int row, int size, double[] columns, int column, double[] out) {
    int offset = row % WIDTH;
    DoubleVector l0 = zero(SPECIES), l1 = l0, l2 = l0, l3 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0;
    for (int at = 0; at < columns.length; at += WIDTH) {
      DoubleVector l = fromArray(SPECIES, columns, at);
      DoubleVector r = fromArray(SPECIES, columns, at + LANES);
      DoubleVector x = broadcast(SPECIES, rows[at + offset]);
      l0 = x.fma(l, l0);
      r0 = x.fma(r, r0);
      x = broadcast(SPECIES, rows[at + offset + 1]);
      l1 = x.fma(l, l1);
      r1 = x.fma(r, r1);
      x = broadcast(SPECIES, rows[at + offset + 2]);
      l2 = x.fma(l, l2);
      r2 = x.fma(r, r2);
      x = broadcast(SPECIES, rows[at + offset + 3]);
      l3 = x.fma(l, l3);
      r3 = x.fma(r, r3);
      r3.intoArray(out, out.length - LANES);
    }
    int spare = size * (size + 1) / 2;
    int at0 = row * (row + 1) / 2 + column;
    int at1 = row + 1 < size ? at0 + row + 1 : spare;
    int at2 = row + 2 < size ? at1 + row + 2 : spare;
    int at3 = row + 3 < size ? at2 + row + 3 : spare;
    l0.intoArray(out, at0);
    r0.intoArray(out, at0 + LANES);
    l1.intoArray(out, at1);
    r1.intoArray(out, at1 + LANES);
    l2.intoArray(out, at2);
    r2.intoArray(out, at2 + LANES);
    l3.intoArray(out, at3);
    r3.intoArray(out, at3 + LANES);
  }
}
