package org.imagobci.core.adapt;

/** Accuracy over the last forty trials. */
final class Scoreboard {
  private final boolean[] right = new boolean[40];
  private long trials;

  void add(boolean wasRight) {
    right[(int) (trials++ % right.length)] = wasRight;
  }

  long trials() {
    return trials;
  }

  /** NaN before the first trial. */
  double accuracy() {
    int hits = 0;
    for (boolean each : right) {
      hits += each ? 1 : 0;
    }
    return (double) hits / Math.min(trials, right.length);
  }
}
