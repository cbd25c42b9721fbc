package org.imagobci.core.adapt;

/**
 * Watches supervised learning with two cumulative-sum tests. One asks whether the labels contradict
 * the last trusted classifier, as swapped labels do; the other whether the adapted classifier is
 * losing to the calibrated one.
 */
final class Guard {
  /** Odds of 100 to 1 that the labels are wrong. */
  private static final double DOUBT_LIMIT = Math.log(100);

  private static final double DEFICIT_LIMIT = 8;

  /**
   * A class may be this many lessons ahead of the rest, so that one hand's training does not tilt
   * the model.
   */
  private static final int LARGEST_LEAD = 8;

  /** What a classifier from other people must show on this person before it may doubt a label. */
  private static final int PROVING_TRIALS = 20;

  private static final double PROVING_ACCURACY = 0.75;

  private final int[] lead;
  private double provenAccuracy = Double.NaN;
  private double doubtIfWrong;
  private double doubtIfRight;
  private double doubt;
  private double deficit;
  private boolean onHold;

  /**
   * @param provenAccuracy on this person; NaN if unknown, and then no label is doubted
   */
  Guard(int classes, double provenAccuracy) {
    lead = new int[classes];
    if (!Double.isNaN(provenAccuracy)) {
      trust(provenAccuracy);
    }
  }

  double provenAccuracy() {
    return provenAccuracy;
  }

  /** Begins to trust an unproven classifier once its record on this person is good. */
  void review(Scoreboard record) {
    if (Double.isNaN(provenAccuracy)
        && record.trials() >= PROVING_TRIALS
        && record.accuracy() >= PROVING_ACCURACY) {
      trust(record.accuracy());
    }
  }

  private void trust(double proven) {
    provenAccuracy = proven;
    int classes = lead.length;
    double chance = 1.0 / classes;
    double accuracy = Math.min(0.95, Math.max(proven, chance + 0.1));
    // With true labels expect less than the calibration's accuracy, since this is another day.
    double rightIfTrue = (accuracy + chance) / 2;
    double rightIfSwapped = Math.max(0.1, (1 - accuracy) / (classes - 1)) * Math.min(1, 4 * chance);
    doubtIfWrong = Math.log((1 - rightIfSwapped) / (1 - rightIfTrue));
    doubtIfRight = Math.log(rightIfSwapped / rightIfTrue);
  }

  /** Whether any recent label is under suspicion. */
  boolean doubting() {
    return doubt > 0;
  }

  /** Whether learning waits for labels that make sense again. */
  boolean onHold() {
    return onHold;
  }

  /**
   * Counts the trusted classifier's answer; true when the labels have just been found
   * contradictory.
   */
  boolean labelsContradict(boolean trustedWasRight) {
    doubt =
        Math.max(0, Math.min(DOUBT_LIMIT, doubt + (trustedWasRight ? doubtIfRight : doubtIfWrong)));
    boolean found = !onHold && doubt >= DOUBT_LIMIT;
    onHold = found || (onHold && doubt > 0);
    return found;
  }

  /**
   * Counts both answers; true when the adapted classifier has lost clearly. A win offsets two
   * losses.
   */
  boolean adaptedIsWorse(boolean adaptedWasRight, boolean calibratedWasRight) {
    if (adaptedWasRight != calibratedWasRight) {
      deficit = Math.max(0, deficit + (adaptedWasRight ? -2 : 1));
    }
    if (deficit < DEFICIT_LIMIT) {
      return false;
    }
    deficit = 0;
    return true;
  }

  /** Whether this class may teach now; if so, the lesson is counted. */
  boolean admits(int label) {
    if (onHold || lead[label] >= LARGEST_LEAD) {
      return false;
    }
    for (int k = 0; k < lead.length; k++) {
      lead[k] = k == label ? lead[k] + 1 : Math.max(0, lead[k] - 1);
    }
    return true;
  }
}
