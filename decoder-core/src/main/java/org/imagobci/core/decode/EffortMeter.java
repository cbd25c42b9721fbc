package org.imagobci.core.decode;

import java.util.Arrays;
import org.imagobci.core.command.Accumulator;

/**
 * Measures each class's effort against the person's own rest, as a share of what a command needs.
 *
 * <p>A class's score is its log odds against rest: those of any imagery, plus its own against the
 * other classes. Smoothed, the score at rest is nearly Gaussian, and by Rice's formula it crosses z
 * spreads ν exp(−z² / 2) times a second. That gives z for the named rate of false commands.
 */
final class EffortMeter {
  /** With less rest than this, nothing can be said of its spread. */
  static final double LEAST_REST_SECONDS = 3;

  /** ν for evidence that has run for a while. */
  private static final double CROSSINGS_PER_SECOND = 0.17;

  /** ν in a trial's first seconds, where evidence starts from nothing. */
  private static final double CROSSINGS_AFTER_CUE = 0.1;

  private static final double AFTER_CUE_SECONDS = 4;
  private static final double LEAST_SPREADS = 1;

  /** What an independent movement adds to the chances of firing: only the likeliest may fire. */
  private static final double SECOND_CHANCE = 0.8;

  /** A level from n seconds of rest is uncertain, so z grows by the factor 1 + this / n. */
  private static final double CAUTION_SECONDS = 1.5;

  private static final double LEAST_PROBABILITY = 1e-9;

  /** Other people tell a person's hands apart less surely than their odds claim. */
  private static final double BORROWED_SIDE_WEIGHT = 0.4;

  private final double classWeight;
  private final int restClass;
  private final int movements;
  private final double falsePerSecond;
  private final RestLevel[] running;

  /** As {@link #running} stood before the open trial, so that a rest trial is judged as others. */
  private final RestLevel[] reference;

  /** One movement's score less another's: the more it varies, the more chances rest has to fire. */
  private final RestLevel contrast;

  private final int first;
  private final int last;

  EffortMeter(Model model, double falsePerMinute) {
    int classes = model.classes().size();
    restClass = model.rules().restClass();
    classWeight = model.safeguards().borrowed() && restClass < 0 ? BORROWED_SIDE_WEIGHT : 1;
    movements = restClass < 0 ? classes : classes - 1;
    first = restClass == 0 ? 1 : 0;
    last = restClass == classes - 1 ? classes - 2 : classes - 1;
    falsePerSecond = falsePerMinute / 60;
    running = new RestLevel[classes];
    reference = new RestLevel[classes];
    Arrays.setAll(running, k -> restLevel(model));
    Arrays.setAll(reference, k -> restLevel(model));
    contrast = restLevel(model);
  }

  /** Writes each class's score, from a window's probabilities and its log odds of imagery. */
  void score(double[] probabilities, double imageryLogOdds, double[] scores) {
    double mean = 0;
    for (int k = 0; k < scores.length; k++) {
      scores[k] = Math.log(Math.max(LEAST_PROBABILITY, probabilities[k]));
      mean += scores[k] / scores.length;
    }
    double against = restClass < 0 ? mean : scores[restClass];
    for (int k = 0; k < scores.length; k++) {
      scores[k] = imageryLogOdds + classWeight * (scores[k] - against);
    }
  }

  /** Takes the scores of a window at rest. */
  void addRest(double[] scores) {
    for (int k = 0; k < scores.length; k++) {
      running[k].add(scores[k]);
    }
    contrast.add(scores[first] - scores[last]);
  }

  /** Judges from now on by all the rest so far. Call it between trials only. */
  void refer() {
    for (int k = 0; k < running.length; k++) {
      reference[k].copyFrom(running[k]);
    }
  }

  /** The model has changed, so that one and the same window's scores went from these to those. */
  void move(double[] before, double[] after) {
    for (int k = 0; k < running.length; k++) {
      running[k].move(after[k] - before[k]);
      reference[k].move(after[k] - before[k]);
    }
    contrast.move(after[first] - after[last] - before[first] + before[last]);
  }

  /** Rest may look different from now on: trusts it no more than this many seconds of it. */
  void doubt(double restSeconds) {
    for (int k = 0; k < running.length; k++) {
      running[k].doubt(restSeconds);
      reference[k].doubt(restSeconds);
    }
  }

  /** Begins again with no rest. */
  void forget() {
    Arrays.stream(running).forEach(RestLevel::forget);
    contrast.forget();
    refer();
  }

  /** Whether enough rest has been seen to measure against. */
  boolean knowsRest() {
    return reference[first].seconds() >= LEAST_REST_SECONDS;
  }

  /**
   * Writes each class's effort, where 1 held for long is just enough for a command.
   *
   * @param secondsSinceCue infinite where no cue began the evidence
   */
  void measure(double[] scores, double secondsSinceCue, double[] efforts) {
    double spreads = spreadsNeeded(secondsSinceCue);
    for (int k = 0; k < scores.length; k++) {
      efforts[k] = reference[k].deviation(scores[k]) / (spreads * reference[k].smoothedSpread());
    }
  }

  /** How far a class's score lies above rest, in the spread of single windows. */
  double excess(double[] scores, int label) {
    return reference[label].deviation(scores[label]) / reference[label].windowSpread();
  }

  private double spreadsNeeded(double secondsSinceCue) {
    // 1 − ρ for the correlation ρ of two movements' scores: 0 where they rise together.
    double apart = square(contrast) / (square(running[first]) + square(running[last]));
    double chances = 1 + (movements - 1) * SECOND_CHANCE * Math.min(2, apart);
    double crossings =
        chances
            * (secondsSinceCue <= AFTER_CUE_SECONDS ? CROSSINGS_AFTER_CUE : CROSSINGS_PER_SECOND);
    double squared = Math.max(LEAST_SPREADS, 2 * Math.log(crossings / falsePerSecond));
    return Math.sqrt(squared) * (1 + CAUTION_SECONDS / reference[first].levelSeconds());
  }

  private static double square(RestLevel level) {
    return level.windowSpread() * level.windowSpread();
  }

  private static RestLevel restLevel(Model model) {
    return new RestLevel(
        model.hopSeconds(), model.windowSeconds(), Accumulator.weight(model.hopSeconds()));
  }
}
