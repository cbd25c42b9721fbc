package org.imagobci.core.command;

import java.util.Arrays;
import org.imagobci.core.classify.Softmax;

/**
 * Gathers evidence for each class over about a second: e ← e + a (x - e). Here x is the effort
 * against rest, or else activity (p - chance) / (1 - chance). After a command it rests, and the
 * evidence must fall to half the threshold before it can fire again.
 */
public final class Accumulator {
  private static final double MEMORY_SECONDS = 1;
  private static final double REFRACTORY_SECONDS = 1;
  private static final double RELEASE_SHARE = 0.5;

  private final double[] evidence;

  /** The probabilities, smoothed alike. They sum to less than 1 while evidence is young. */
  private final double[] backing;

  private final boolean[] latched;
  private final int restClass;
  private final double weight;
  private final int refractoryHops;
  private int hopsToWait;

  /** An accumulator in which {@code restClass}, unless it is -1, never fires. */
  public Accumulator(int classes, int restClass, double hopSeconds) {
    evidence = new double[classes];
    backing = new double[classes];
    latched = new boolean[classes];
    this.restClass = restClass;
    weight = weight(hopSeconds);
    refractoryHops = (int) Math.ceil(REFRACTORY_SECONDS / hopSeconds);
  }

  /** The weight a of one window. */
  public static double weight(double hopSeconds) {
    return 1 - Math.exp(-hopSeconds / MEMORY_SECONDS);
  }

  /** Adds one window, where {@code activity} is the probability that the person is not at rest. */
  public void add(double[] probabilities, double activity) {
    double chance = 1.0 / evidence.length;
    for (int k = 0; k < evidence.length; k++) {
      double excess = k == restClass ? 0 : activity * (probabilities[k] - chance) / (1 - chance);
      evidence[k] = Math.max(0, evidence[k] + weight * (excess - evidence[k]));
    }
    endHop(probabilities);
  }

  /** Adds one window whose efforts are in units of {@code scale}, and count up to a bound. */
  void addEfforts(double[] probabilities, double[] efforts, double most, double scale) {
    for (int k = 0; k < evidence.length; k++) {
      evidence[k] +=
          weight * ((k == restClass ? 0 : scale * Math.min(most, efforts[k])) - evidence[k]);
    }
    endHop(probabilities);
  }

  /**
   * The class that fires on the window just added, or -1. It must also be the likeliest, in that
   * window and in those before it.
   */
  public int fire(double[] probabilities, double threshold) {
    for (int k = 0; k < evidence.length; k++) {
      latched[k] &= evidence[k] > RELEASE_SHARE * threshold;
    }
    int best = Softmax.largest(probabilities);
    if (hopsToWait > 0 || latched[best] || evidence[best] < threshold || !backed(best)) {
      return -1;
    }
    // Effort raises every class's evidence, and one effort earns one command.
    for (int k = 0; k < evidence.length; k++) {
      latched[k] = evidence[k] > RELEASE_SHARE * threshold;
    }
    hopsToWait = refractoryHops;
    return best;
  }

  /** Drops all evidence. */
  public void clear() {
    Arrays.fill(evidence, 0);
    Arrays.fill(backing, 0);
    Arrays.fill(latched, false);
  }

  public double evidence(int label) {
    return Math.max(0, evidence[label]);
  }

  /** The class's mean probability in the recent windows. */
  double backing(int label) {
    double sum = 0;
    for (double each : backing) {
      sum += each;
    }
    return sum > 0 ? backing[label] / sum : 1.0 / backing.length;
  }

  /** Whether the class is the likeliest in the recent windows. */
  boolean backed(int label) {
    return label == Softmax.largest(backing);
  }

  /** Whether the effort that fired the last command goes on. */
  boolean latched() {
    for (boolean each : latched) {
      if (each) {
        return true;
      }
    }
    return false;
  }

  private void endHop(double[] probabilities) {
    for (int k = 0; k < backing.length; k++) {
      backing[k] += weight * (probabilities[k] - backing[k]);
    }
    hopsToWait = Math.max(0, hopsToWait - 1);
  }
}
