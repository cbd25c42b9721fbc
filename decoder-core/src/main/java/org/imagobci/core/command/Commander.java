package org.imagobci.core.command;

/** Decides, window by window, whether a command fires. */
public final class Commander {
  private final Accumulator accumulator;
  private final CommandMode mode;
  private final double cuedThreshold;
  private final double selfPacedThreshold;
  private boolean inTrial;
  private boolean answered;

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
   * Adds a clean window.
   *
   * @param activity the probability that the person is not at rest
   * @param early whether the window still holds mostly what came before the cue
   */
  public void add(double[] probabilities, double activity, boolean early) {
    if (inTrial ? !early : mode != CommandMode.CUED) {
      accumulator.add(probabilities, inTrial ? 1 : activity);
    }
  }

  /** Drops the evidence, because a window could not be trusted. */
  public void distrust() {
    accumulator.clear();
  }

  /** The class that fires on the window just added, or -1. */
  public int fire(double[] probabilities) {
    if (inTrial && answered) {
      return -1;
    }
    int fired = accumulator.fire(probabilities, threshold());
    answered |= fired >= 0;
    return fired;
  }

  /** The class's evidence from 0 to 1, where 1 is the threshold. */
  public double progress(int label) {
    return Math.min(1, accumulator.evidence(label) / threshold());
  }

  /** The class's evidence as a probability: chance with none, 1 with all. */
  public double confidence(int label, int classes) {
    return (1 + (classes - 1) * accumulator.evidence(label)) / classes;
  }

  private double threshold() {
    return inTrial ? cuedThreshold : selfPacedThreshold;
  }
}
