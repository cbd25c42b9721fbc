package org.imagobci.core.command;

/** Decides, window by window, whether a command fires. */
public final class Commander {
  /** Held through a trial's early second and a quarter, this stays short of a command. */
  private static final double MOST_EARLY_EFFORT = 1.3;

  private final Accumulator accumulator;
  private final CommandMode mode;
  private final double cuedThreshold;
  private final double selfPacedThreshold;
  private boolean inTrial;
  private boolean answered;
  private boolean tooEarly;
  private double demand = 1;

  public Commander(
      Accumulator accumulator, CommandMode mode, double cuedThreshold, double selfPacedThreshold) {
    this.accumulator = accumulator;
    this.mode = mode;
    this.cuedThreshold = cuedThreshold;
    this.selfPacedThreshold = selfPacedThreshold;
  }

  public void startTrial() {
    if (mode != CommandMode.SELF_PACED) {
      inTrial = true;
      answered = false;
      accumulator.clear();
    }
  }

  public void endTrial() {
    // After an answer the evidence is kept, so that imagery which outlasts its trial does not fire
    // again.
    if (inTrial && !(answered && mode == CommandMode.AUTO)) {
      accumulator.clear();
    }
    inTrial = false;
  }

  /**
   * Adds a clean window, where the person's present rest is not known.
   *
   * @param activity the probability that the person is not at rest
   * @param early whether the window still holds mostly what came before the cue
   */
  public void add(double[] probabilities, double activity, boolean early) {
    tooEarly = inTrial && early;
    if (inTrial ? !early : mode != CommandMode.CUED) {
      accumulator.add(probabilities, activity);
    }
  }

  /**
   * Adds a clean window that was measured against the person's rest.
   *
   * @param efforts for each class, where 1 held for long is just enough for a command
   * @param early whether the window still holds mostly what came before the cue. It then gives the
   *     evidence a head start, but fires nothing.
   */
  public void addEfforts(double[] probabilities, double[] efforts, boolean early) {
    tooEarly = inTrial && early;
    if (inTrial || mode != CommandMode.CUED) {
      double most = tooEarly ? MOST_EARLY_EFFORT : Double.MAX_VALUE;
      accumulator.addEfforts(probabilities, efforts, most, threshold());
    }
  }

  /** Raises the thresholds by this factor, of 1 or more. */
  public void demand(double factor) {
    demand = factor;
  }

  /** Whether a cue began the present evidence. */
  public boolean cued() {
    return inTrial;
  }

  /** Whether the effort that fired the last command goes on. */
  public boolean latched() {
    return accumulator.latched();
  }

  /** Drops the evidence, because a window could not be trusted. */
  public void distrust() {
    accumulator.clear();
  }

  /** The class that fires on the window just added, or -1. */
  public int fire(double[] probabilities) {
    if (inTrial && (answered || tooEarly)) {
      return -1;
    }
    int fired = accumulator.fire(probabilities, demand * threshold());
    answered |= fired >= 0;
    return fired;
  }

  /** The class's evidence from 0 to 1, where 1 is the threshold. */
  public double progress(int label) {
    double progress = Math.min(1, accumulator.evidence(label) / (demand * threshold()));
    // Effort raises every class's evidence, but only the likeliest is on its way to a command.
    return accumulator.backed(label) ? progress : progress * accumulator.backing(label);
  }

  /** The class's mean probability in the recent windows, and at least chance. */
  public double confidence(int label, int classes) {
    return Math.max(1.0 / classes, accumulator.backing(label));
  }

  private double threshold() {
    return inTrial ? cuedThreshold : selfPacedThreshold;
  }
}
