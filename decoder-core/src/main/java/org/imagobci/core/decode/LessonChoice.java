package org.imagobci.core.decode;

import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.adapt.Lesson;

/** Chooses what a model learns from, so that it never learns that resting is the cued movement. */
final class LessonChoice {
  /**
   * Effort is judged over the last few trials, since picking single ones would teach the model only
   * what it already believes.
   */
  private static final double TRIAL_WEIGHT = 0.3;

  /** In spreads of a window's score at rest. A resting person stays below it five times in six. */
  private static final double LEAST_EFFORT = 0.4;

  private static final double LEAST_PAUSE_SECONDS = 1;
  private static final double LONGEST_PAUSE_SECONDS = 8;

  private final Adaptation adaptation;
  private final int restClass;
  private final boolean knowsEffort;
  private final WindowMean pause;
  private final int leastPauseHops;
  private final int longestPauseHops;
  private double recentEffort;
  private int restLessonsOwed;

  LessonChoice(Model model, Adaptation adaptation) {
    this.adaptation = adaptation;
    restClass = model.rules().restClass();
    // A borrowed model has yet to learn what this person's effort looks like.
    Safeguards safeguards = model.safeguards();
    knowsEffort =
        !safeguards.borrowed() && (restClass >= 0 || safeguards.idle().weights().length > 0);
    pause = new WindowMean(model);
    longestPauseHops = (int) Math.ceil(LONGEST_PAUSE_SECONDS / model.hopSeconds());
    leastPauseHops = (int) (LEAST_PAUSE_SECONDS / model.hopSeconds());
  }

  /** Takes a clean window of the rest between trials. */
  void addPause(DMatrixRMaj[] window) {
    if (restClass >= 0 && adaptation.learns()) {
      if (pause.count() == longestPauseHops) {
        pause.clear();
      }
      pause.add(window);
    }
  }

  /** Scores a trial, and learns from it unless the person seems not to be trying. */
  Lesson take(DMatrixRMaj[] trial, int label, double effort) {
    boolean trying = true;
    if (knowsEffort && label != restClass && !Double.isNaN(effort)) {
      recentEffort += TRIAL_WEIGHT * (effort - recentEffort);
      trying = recentEffort > LEAST_EFFORT;
    }
    Lesson lesson = adaptation.takeLesson(trial, label, trying);
    if (lesson == Lesson.LEARNT && restClass >= 0) {
      restLessonsOwed = Math.max(-2, Math.min(2, restLessonsOwed + (label == restClass ? -1 : 1)));
      lesson = balance(lesson);
    }
    pause.clear();
    return lesson;
  }

  /** Where rest trials are few, pauses stand in for them: only the contrast is then learnt. */
  private Lesson balance(Lesson lesson) {
    if (restLessonsOwed <= 0 || pause.count() <= leastPauseHops) {
      return lesson;
    }
    restLessonsOwed--;
    return adaptation.takePause(pause.mean(), restClass) == Lesson.ROLLBACK
        ? Lesson.ROLLBACK
        : lesson;
  }
}
