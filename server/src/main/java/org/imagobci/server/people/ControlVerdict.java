package org.imagobci.server.people;

import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.HypergeometricDistribution;

/**
 * Whether commands follow the person's effort. With one movement, hits are set against commands in
 * rest trials by Fisher's exact test; with more, also against wrong commands by the binomial test.
 *
 * @param control {@code yes}, {@code no} or {@code unknown}
 * @param verdict the same in plain words, with the counts
 */
record ControlVerdict(String control, String verdict) {
  /** One-sided, to agree with the 95% intervals that are shown beside it. */
  private static final double SIGNIFICANT = 0.025;

  private static final int FEWEST_TRIALS = 8;
  private static final int FEWEST_REST_TRIALS = 3;

  /**
   * A lead over chance so large that only the small number of trials keeps it from being proved.
   */
  private static final double PROMISING = 0.4;

  static ControlVerdict of(TrialCounts counts) {
    if (counts.trials() == 0) {
      return new ControlVerdict("unknown", "No movement trials yet.");
    }
    String facts = facts(counts);
    boolean single = counts.choices() == 1;
    boolean restKnown = counts.restTrials() >= FEWEST_REST_TRIALS;
    if (counts.trials() < FEWEST_TRIALS) {
      return tooEarly(facts);
    }
    if (single && !restKnown) {
      return new ControlVerdict(
          "unknown", "It takes rest trials to tell whether there is control: " + facts);
    }
    double hitRate = (double) counts.hits() / counts.trials();
    boolean aboveRest =
        !restKnown || hitRate > (double) counts.restCommands() / counts.restTrials();
    if (aboveRest && (single ? againstRest(counts) : againstGuessing(counts)) < SIGNIFICANT) {
      return new ControlVerdict("yes", "There is control: " + facts);
    }
    if (aboveRest && hitRate - counts.chance() >= PROMISING) {
      return tooEarly(facts);
    }
    return new ControlVerdict(
        "no", "There is no control yet: " + facts + " Chance could give that.");
  }

  private static ControlVerdict tooEarly(String facts) {
    return new ControlVerdict("unknown", "It is too early to tell: " + facts);
  }

  private static double againstRest(TrialCounts counts) {
    int all = counts.trials() + counts.restTrials();
    return new HypergeometricDistribution(
            null, all, counts.hits() + counts.restCommands(), counts.trials())
        .upperCumulativeProbability(counts.hits());
  }

  private static double againstGuessing(TrialCounts counts) {
    return new BinomialDistribution(
            null, counts.hits() + counts.wrong(), 1 - 1.0 / counts.choices())
        .cumulativeProbability(counts.wrong());
  }

  private static String facts(TrialCounts counts) {
    String text = count(counts.hits(), "hit");
    if (counts.choices() > 1) {
      text += " and " + count(counts.wrong(), "wrong command");
    }
    text += " in " + count(counts.trials(), "trial");
    if (counts.restTrials() > 0) {
      text +=
          ", against "
              + count(counts.restCommands(), "command")
              + " in "
              + count(counts.restTrials(), "rest trial");
    }
    return text + ".";
  }

  private static String count(int number, String thing) {
    return number + " " + thing + (number == 1 ? "" : "s");
  }
}
