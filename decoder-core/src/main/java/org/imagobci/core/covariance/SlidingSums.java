package org.imagobci.core.covariance;

import java.util.Arrays;

/**
 * Sums of recent blocks at a cost that does not grow with their number, and without subtraction, so
 * neither rounding nor a huge artifact outlives its window. Blocks fall into segments. A running
 * sum goes forwards through the open segment; when it closes, each of its blocks becomes the sum
 * from there to the segment's end. A window is then one tail, any whole segments, and one head.
 */
final class SlidingSums {
  private final int segment;
  private final double[][] tails;
  private final double[][] heads;
  private long count;

  /**
   * @param shortest the fewest blocks in a window
   * @param span how far back the oldest window starts
   * @param lag how far back the oldest window ends
   */
  SlidingSums(int blockSize, int shortest, int span, int lag) {
    segment = shortest;
    tails = new double[span][blockSize];
    heads = new double[lag + 1][blockSize];
  }

  /** Where to write the next block before {@link #add}. */
  double[] next() {
    return at(tails, count);
  }

  void add() {
    if (count % segment == 0) {
      System.arraycopy(next(), 0, at(heads, count), 0, next().length);
    } else {
      sum(at(heads, count - 1), next(), at(heads, count));
    }
    count++;
    if (count % segment == 0) {
      for (long block = count - 2; block >= count - segment; block--) {
        sum(at(tails, block), at(tails, block + 1), at(tails, block));
      }
    }
  }

  /**
   * Sums {@code length} blocks that end {@code lag} blocks ago; those before the first are zero.
   */
  void window(int length, int lag, double[] out) {
    long last = count - lag - 1;
    if (last < 0) {
      Arrays.fill(out, 0);
      return;
    }
    double[] total = at(heads, last);
    long headStart = last - last % segment;
    for (long block = Math.max(0, last + 1 - length); block < headStart; ) {
      sum(total, at(tails, block), out);
      total = out;
      block += segment - block % segment;
    }
    System.arraycopy(total, 0, out, 0, out.length);
  }

  private static double[] at(double[][] ring, long block) {
    return ring[(int) (block % ring.length)];
  }

  private static void sum(double[] a, double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] + b[i];
    }
  }
}
