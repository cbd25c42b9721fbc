package org.imagobci.core.classify.paper;

import java.util.Arrays;

/** The contests of one class against another, in the order (0, 1), (0, 2) … (1, 2) … */
public final class Pairs {
  private final int classes;
  private final int[] first;
  private final int[] second;

  public Pairs(int classes) {
    if (classes < 2) {
      throw new IllegalArgumentException("a contest needs two classes");
    }
    this.classes = classes;
    first = new int[classes * (classes - 1) / 2];
    second = new int[first.length];
    int pair = 0;
    for (int a = 0; a < classes; a++) {
      for (int b = a + 1; b < classes; b++) {
        first[pair] = a;
        second[pair++] = b;
      }
    }
  }

  public int classes() {
    return classes;
  }

  public int count() {
    return first.length;
  }

  /** 1 for the pair's first class, −1 for its second and 0 for any other. */
  public int side(int pair, int label) {
    return label == first[pair] ? 1 : label == second[pair] ? -1 : 0;
  }

  /**
   * A class scores the log probability that it wins all its contests. Unlike a vote, this has no
   * ties, and with two classes the scores differ by exactly the log odds.
   *
   * @param logOdds of each pair's first class against its second
   */
  public void combine(double[] logOdds, double[] scores) {
    Arrays.fill(scores, 0, classes, 0);
    for (int pair = 0; pair < first.length; pair++) {
      // log σ(x) = min(x, 0) − log(1 + exp(−|x|))
      double shared = Math.log1p(Math.exp(-Math.abs(logOdds[pair])));
      scores[first[pair]] += Math.min(logOdds[pair], 0) - shared;
      scores[second[pair]] += Math.min(-logOdds[pair], 0) - shared;
    }
  }
}
