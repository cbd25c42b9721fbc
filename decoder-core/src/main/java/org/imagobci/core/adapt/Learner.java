package org.imagobci.core.adapt;

import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Softmax;
import org.jspecify.annotations.Nullable;

/**
 * A classifier that learns from labelled trials under a guard, with the calibrated one scored
 * alongside.
 */
public final class Learner {
  private final Classifier calibrated;
  private final Consumer<Classifier> recentre;
  private final Guard guard;
  private final Scoreboard adaptedScore = new Scoreboard();
  private final Scoreboard calibratedScore = new Scoreboard();
  private final double[] scores;
  private Classifier adapted;

  /** The classifier as it was before the labels now in doubt; null while none are. */
  private @Nullable Classifier trusted;

  private long lessons;

  /**
   * @param start where learning goes on from
   * @param calibratedAccuracy NaN for a classifier from other people. This person may be unlike
   *     them, so the labels overrule it until it has proved itself.
   * @param recentre gives a classifier the present transports
   */
  public Learner(
      Classifier calibrated,
      Classifier start,
      double calibratedAccuracy,
      Consumer<Classifier> recentre) {
    this.calibrated = calibrated;
    this.recentre = recentre;
    guard = new Guard(calibrated.classes(), calibratedAccuracy);
    scores = new double[calibrated.classes()];
    adapted = start;
    recentre.accept(adapted);
  }

  /** The classifier to decide with. A rollback replaces it. */
  public Classifier classifier() {
    return adapted;
  }

  /** The classifier without any lesson that is in doubt, which is the one worth saving. */
  public Classifier trustedClassifier() {
    return trusted == null ? adapted : trusted;
  }

  /** Scores a trial with both classifiers and then, if allowed, learns from it. */
  public Lesson take(DMatrixRMaj[] trial, int label, boolean mayLearn) {
    boolean adaptedRight = answer(adapted, trial) == label;
    boolean calibratedRight = recentredAnswer(calibrated, trial) == label;
    adaptedScore.add(adaptedRight);
    calibratedScore.add(calibratedRight);
    if (!mayLearn || !adapted.learns()) {
      return Lesson.SKIPPED;
    }
    guard.review(adaptedScore);
    boolean contradicted =
        guard.labelsContradict(
            trusted == null ? adaptedRight : recentredAnswer(trusted, trial) == label);
    if (!guard.doubting()) {
      trusted = null;
    } else if (trusted == null) {
      trusted = adapted.copy();
    }
    if (contradicted) {
      return rollBackTo(trustedClassifier());
    }
    if (!guard.onHold() && guard.adaptedIsWorse(adaptedRight, calibratedRight)) {
      trusted = null;
      return rollBackTo(calibrated);
    }
    if (!guard.admits(label)) {
      return Lesson.SKIPPED;
    }
    adapted.learn(trial, label);
    lessons++;
    return Lesson.LEARNT;
  }

  /** The accuracy that the guard expects, to hand to the next day's learner; NaN while unproven. */
  public double provenAccuracy() {
    return guard.provenAccuracy();
  }

  /** Trials learnt from, those rolled back included. */
  public long lessons() {
    return lessons;
  }

  /**
   * Recent trial accuracy of the adapted classifier, each trial scored before it was learnt; NaN
   * before the first.
   */
  public double accuracy() {
    return adaptedScore.accuracy();
  }

  /** The same for the calibrated classifier, recentred alike. */
  public double calibratedAccuracy() {
    return calibratedScore.accuracy();
  }

  private Lesson rollBackTo(Classifier earlier) {
    adapted = earlier.copy();
    recentre.accept(adapted);
    return Lesson.ROLLBACK;
  }

  private int recentredAnswer(Classifier classifier, DMatrixRMaj[] trial) {
    recentre.accept(classifier);
    return answer(classifier, trial);
  }

  private int answer(Classifier classifier, DMatrixRMaj[] trial) {
    classifier.score(trial, scores);
    return Softmax.largest(scores);
  }
}
