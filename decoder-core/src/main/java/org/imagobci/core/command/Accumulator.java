package org.imagobci.core.command;

import java.util.Arrays;
import org.imagobci.core.classify.Softmax;

/**
 * Gathers evidence for each class over about a second: e ← e + a (activity (p - chance) / (1 -
 * chance) - e), never below 0. After a command it rests, and that class must fall to half the
 * threshold before it can fire again.
 */
public final class Accumulator {
  private static final double MEMORY_SECONDS = 1;
  private static final double REFRACTORY_SECONDS = 1;
  private static final double RELEASE_SHARE = 0.5;

  private final double[] evidence;
  private final boolean[] latched;
  private final int restClass;
  private final double weight;
  private final int refractoryHops;
  private int hopsToWait;

  /** An accumulator in which {@code restClass}, unless it is -1, never fires. */
  public Accumulator(int classes, int restClass, double hopSeconds) {
    evidence = new double[classes];
    latched = new boolean[classes];
    this.restClass = restClass;
    weight = 1 - Math.exp(-hopSeconds / MEMORY_SECONDS);
    refractoryHops = (int) Math.ceil(REFRACTORY_SECONDS / hopSeconds);
  }

  /** Adds one window, where {@code activity} is the probability that the person is not at rest. */
  public void add(double[] probabilities, double activity) {
    double chance = 1.0 / evidence.length;
    for (int k = 0; k < evidence.length; k++) {
      double excess = k == restClass ? 0 : activity * (probabilities[k] - chance) / (1 - chance);
      evidence[k] = Math.max(0, evidence[k] + weight * (excess - evidence[k]));
    }
    hopsToWait = Math.max(0, hopsToWait - 1);
  }

  /**
   * The class that fires on the window just added, or -1. It must also be that window's likeliest.
   */
  public int fire(double[] probabilities, double threshold) {
    for (int k = 0; k < evidence.length; k++) {
      latched[k] &= evidence[k] > RELEASE_SHARE * threshold;
    }
    int best = Softmax.largest(probabilities);
    if (hopsToWait > 0 || latched[best] || evidence[best] < threshold) {
      return -1;
    }
    latched[best] = true;
    hopsToWait = refractoryHops;
    return best;
  }

  /** Drops all evidence. */
  public void clear() {
    Arrays.fill(evidence, 0);
    Arrays.fill(latched, false);
  }

  public double evidence(int label) {
    return evidence[label];
  }
}
