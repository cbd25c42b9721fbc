package org.imagobci.core.project;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Picks neighbours. */
final class Nearest {
  private Nearest() {}

  /** The positions of up to {@code count} smallest finite distances, nearest first. */
  static int[] of(double[] distances, int count) {
    double[] sorted = distances.clone();
    Arrays.sort(sorted);
    double reach = sorted[Math.min(count, sorted.length) - 1];
    return IntStream.range(0, distances.length)
        .filter(i -> Double.isFinite(distances[i]) && !(distances[i] > reach))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> distances[i]))
        .limit(count)
        .mapToInt(i -> i)
        .toArray();
  }
}
