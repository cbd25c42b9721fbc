package org.imagobci.core.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.ejml.data.DMatrixRMaj;

/**
 * The loops on the Vector API, at any width. Here and in the lane classes no vector is passed to or
 * returned from a method, since one that the JIT fails to inline would put it on the heap; and no
 * load is masked, which is slow on Java 17.
 */
final class VectorLoops extends PlainLoops {
  static final VectorSpecies<Double> SPECIES = species();
  static final int LANES = SPECIES.length();

  /**
   * Four classes or bands fill 256 bits, and eight directions a strip of two such vectors. All
   * loops share the width: with two in one process, Java 17 puts vectors on the heap.
   */
  private static VectorSpecies<Double> species() {
    int fitting = Math.min(256, DoubleVector.SPECIES_PREFERRED.vectorBitSize());
    int bits = Integer.getInteger(Simd.PROPERTY, fitting);
    return VectorSpecies.of(double.class, VectorShape.forBitSize(bits));
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public Batch batch(int size) {
    return new LaneBatch(size);
  }

  @Override
  public void product(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out) {
    if (out.numCols < LANES) {
      super.product(a, b, out);
    } else if (out.numRows == 1) {
      rowTimes(a.data, b, out.data);
    } else {
      tiles(a.data, a.numCols, 1, b, out, false);
    }
  }

  @Override
  public void lowerInnerProduct(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out) {
    if (out.numCols < LANES) {
      super.lowerInnerProduct(a, b, out);
    } else {
      tiles(a.data, 1, a.numCols, b, out, true);
    }
  }

  @Override
  public int stripWidth() {
    return LaneStrips.WIDTH;
  }

  @Override
  public void copyStrip(DMatrixRMaj x, int column, double[] strip) {
    LaneStrips.copyStrip(x, column, strip);
  }

  @Override
  public void gramTile(
      double[] rows, int row, int size, double[] columns, int column, double[] out) {
    LaneStrips.gramTile(rows, row, size, columns, column, out);
  }

  @Override
  public void timesStrip(DMatrixRMaj a, int rows, int depth, double[] b, double[] out) {
    for (int last = rows - 1; last >= 0; last -= 4) {
      LaneStrips.fourRows(a, last, depth, b, out);
    }
  }

  /** The left factor's entry (i, k) is at i rowStep + k depthStep. */
  private static void tiles(
      double[] a, int rowStep, int depthStep, DMatrixRMaj b, DMatrixRMaj out, boolean lower) {
    // Columns outermost, so that a strip of a large B stays in the cache while A streams past.
    for (int column = 0; column < out.numCols; column += 2 * LANES) {
      for (int last = out.numRows - 1; last >= (lower ? column : 0); last -= 4) {
        tile(a, rowStep, depthStep, b, out, last, column);
      }
    }
  }

  private static void rowTimes(double[] row, DMatrixRMaj b, double[] out) {
    Arrays.fill(out, 0, b.numCols, 0);
    for (int k = 0; k < b.numRows; k++) {
      addScaled(row[k], b.data, k * b.numCols, out, b.numCols);
    }
  }

  private static void addScaled(double weight, double[] x, int at, double[] out, int length) {
    DoubleVector weights = broadcast(SPECIES, weight);
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      fromArray(SPECIES, x, at + j).fma(weights, fromArray(SPECIES, out, j)).intoArray(out, j);
    }
    for (; j < length; j++) {
      out[j] += weight * x[at + j];
    }
  }

  /** Four rows by two vectors. At an edge the tile folds onto itself and repeats some entries. */
  private static void tile(
      double[] a, int rowStep, int depthStep, DMatrixRMaj b, DMatrixRMaj out, int i3, int column) {
    int width = b.numCols;
    int i0 = Math.max(i3 - 3, 0);
    int i1 = Math.max(i3 - 2, 0);
    int i2 = Math.max(i3 - 1, 0);
    int left = Math.min(column, width - LANES);
    int right = Math.min(column + LANES, width - LANES);
    DoubleVector l0 = zero(SPECIES), l1 = l0, l2 = l0, l3 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0;
    double[] data = b.data;
    int a0 = i0 * rowStep, a1 = i1 * rowStep, a2 = i2 * rowStep, a3 = i3 * rowStep;
    for (int k = 0, at = 0, end = b.numRows * width; at < end; k += depthStep, at += width) {
      DoubleVector l = fromArray(SPECIES, data, at + left);
      DoubleVector r = fromArray(SPECIES, data, at + right);
      DoubleVector x = broadcast(SPECIES, a[a0 + k]);
      l0 = x.fma(l, l0);
      r0 = x.fma(r, r0);
      x = broadcast(SPECIES, a[a1 + k]);
      l1 = x.fma(l, l1);
      r1 = x.fma(r, r1);
      x = broadcast(SPECIES, a[a2 + k]);
      l2 = x.fma(l, l2);
      r2 = x.fma(r, r2);
      x = broadcast(SPECIES, a[a3 + k]);
      l3 = x.fma(l, l3);
      r3 = x.fma(r, r3);
    }
    double[] to = out.data;
    l0.intoArray(to, i0 * width + left);
    r0.intoArray(to, i0 * width + right);
    l1.intoArray(to, i1 * width + left);
    r1.intoArray(to, i1 * width + right);
    l2.intoArray(to, i2 * width + left);
    r2.intoArray(to, i2 * width + right);
    l3.intoArray(to, i3 * width + left);
    r3.intoArray(to, i3 * width + right);
  }

  @Override
  public void combine(
      double[] weights, double[][] rows, int count, int from, int to, double[] out) {
    int j = from;
    for (; j + 2 * LANES < to; j += 4 * LANES) {
      combineFour(weights, rows, count, j, out);
    }
    if (j < to) {
      combineTwo(weights, rows, count, j, out);
    }
  }

  private static void combineFour(
      double[] weights, double[][] rows, int count, int j, double[] out) {
    DoubleVector s0 = zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
    for (int k = 0; k < count; k++) {
      DoubleVector weight = broadcast(SPECIES, weights[k]);
      double[] row = rows[k];
      s0 = weight.fma(fromArray(SPECIES, row, j), s0);
      s1 = weight.fma(fromArray(SPECIES, row, j + LANES), s1);
      s2 = weight.fma(fromArray(SPECIES, row, j + 2 * LANES), s2);
      s3 = weight.fma(fromArray(SPECIES, row, j + 3 * LANES), s3);
    }
    s0.intoArray(out, j);
    s1.intoArray(out, j + LANES);
    s2.intoArray(out, j + 2 * LANES);
    s3.intoArray(out, j + 3 * LANES);
  }

  private static void combineTwo(
      double[] weights, double[][] rows, int count, int j, double[] out) {
    DoubleVector left = zero(SPECIES), right = left;
    for (int k = 0; k < count; k++) {
      DoubleVector weight = broadcast(SPECIES, weights[k]);
      double[] row = rows[k];
      // An addition's latency is shorter than a fused one's, and it bounds this loop.
      left = left.add(weight.mul(fromArray(SPECIES, row, j)));
      right = right.add(weight.mul(fromArray(SPECIES, row, j + LANES)));
    }
    left.intoArray(out, j);
    right.intoArray(out, j + LANES);
  }

  @Override
  public void addTwo(double[] row, double a, double[] x, double b, double[] y, int length) {
    DoubleVector first = broadcast(SPECIES, a);
    DoubleVector second = broadcast(SPECIES, b);
    for (int j = 0; j < length; j += LANES) {
      DoubleVector sum = fromArray(SPECIES, x, j).fma(first, fromArray(SPECIES, row, j));
      fromArray(SPECIES, y, j).fma(second, sum).intoArray(row, j);
    }
  }

  @Override
  public void rotate(double[] x, double[] y, double c, double s, int length) {
    DoubleVector cosine = broadcast(SPECIES, c);
    DoubleVector sine = broadcast(SPECIES, s);
    for (int j = 0; j < length; j += LANES) {
      DoubleVector first = fromArray(SPECIES, x, j);
      DoubleVector second = fromArray(SPECIES, y, j);
      first.mul(cosine).sub(second.mul(sine)).intoArray(x, j);
      first.fma(sine, second.mul(cosine)).intoArray(y, j);
    }
  }

  @Override
  public void determinants(
      double[] diagonal, double[] squares, double[] alpha, double[] beta, int count, double[] out) {
    for (int q = 0; q < count; q += 2 * LANES) {
      determinantsOfTwo(diagonal, squares, alpha, beta, q, out);
    }
  }

  private static void determinantsOfTwo(
      double[] diagonal, double[] squares, double[] alpha, double[] beta, int q, double[] out) {
    DoubleVector a0 = fromArray(SPECIES, alpha, q), a1 = fromArray(SPECIES, alpha, q + LANES);
    DoubleVector b0 = fromArray(SPECIES, beta, q), b1 = fromArray(SPECIES, beta, q + LANES);
    DoubleVector aa0 = a0.mul(a0), aa1 = a1.mul(a1);
    DoubleVector minor0 = broadcast(SPECIES, 1.0), minor1 = minor0;
    DoubleVector carried0 = zero(SPECIES), carried1 = carried0;
    for (int i = 0; i < diagonal.length; i++) {
      DoubleVector d = broadcast(SPECIES, diagonal[i]);
      DoubleVector square = broadcast(SPECIES, -squares[i]);
      DoubleVector term0 = carried0.mul(square), term1 = carried1.mul(square);
      carried0 = minor0.mul(aa0);
      carried1 = minor1.mul(aa1);
      minor0 = d.fma(a0, b0).fma(minor0, term0);
      minor1 = d.fma(a1, b1).fma(minor1, term1);
    }
    minor0.intoArray(out, q);
    minor1.intoArray(out, q + LANES);
  }

  @Override
  public void filter(Biquads filter, double[] in, int inAt, double[] out, int outAt, int frames) {
    if (filter.channels < LANES) {
      super.filter(filter, in, inAt, out, outAt, frames);
      return;
    }
    for (int slot = 0; slot < filter.channels; slot += LANES) {
      LaneSignals.filter(filter, slot, in, inAt, out, outAt, frames);
    }
  }

  @Override
  public void extremes(double[] frames, int count, double[] lowest, double[] highest) {
    if (lowest.length < LANES) {
      super.extremes(frames, count, lowest, highest);
      return;
    }
    for (int slot = 0; slot < lowest.length; slot += LANES) {
      LaneSignals.extremes(frames, count, Math.min(slot, lowest.length - LANES), lowest, highest);
    }
  }
}
