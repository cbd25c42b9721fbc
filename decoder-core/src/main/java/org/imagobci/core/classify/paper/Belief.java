package org.imagobci.core.classify.paper;

/** Dempster–Shafer masses on a first class, a second class and either, fused in place. */
final class Belief {
  /** No source is believed beyond these log odds, so conflict is never total. */
  private static final double MOST_LOG_ODDS = 12;

  private double first;
  private double second;
  private double either = 1;

  /** Back to knowing nothing. */
  void clear() {
    first = 0;
    second = 0;
    either = 1;
  }

  /**
   * Adds one probabilistic classifier as two sources (Jin et al., table I): mass P1 on the first
   * class, and mass P2 = 1 − P1 on the second, each with the rest on either.
   */
  void add(double logOdds) {
    double bounded = Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, logOdds));
    double p1 = 1 / (1 + Math.exp(-bounded));
    double p2 = 1 / (1 + Math.exp(bounded));
    fuse(p1, 0, p2);
    fuse(0, p2, p1);
  }

  /** The log odds of the first class, when the mass on either is shared equally. */
  double logOdds() {
    return Math.log((first + either / 2) / (second + either / 2));
  }

  double uncertainty() {
    return either;
  }

  /** Dempster's rule (eq. 13). */
  private void fuse(double onFirst, double onSecond, double onEither) {
    first = first * (onFirst + onEither) + either * onFirst;
    second = second * (onSecond + onEither) + either * onSecond;
    either *= onEither;
    double agreement = first + second + either;
    first /= agreement;
    second /= agreement;
    either /= agreement;
  }
}
