package org.imagobci.core.decode;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.adapt.Learner;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.classify.Softmax;
import org.imagobci.core.command.IdleDetector;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.core.recenter.Recentring;
import org.imagobci.core.restore.Classifiers;

/**
 * A model as it changes during use: its recentring, its learning, and the controls on both. It
 * serves one thread.
 */
public final class Adaptation {
  private static final String PROVEN = "provenAccuracy";

  private final Model model;
  private final AdaptMode mode;
  private final Classifier calibrated;
  private final Recentring recentring;
  private final Recentring.Target inUse = this::transport;
  private IdleDetector idle;
  private Learner learner;
  private long revision;
  private long pauseLessons;
  private boolean paused;

  public Adaptation(Model model, AdaptMode mode) {
    this.model = model;
    this.mode = mode;
    calibrated = Classifiers.restore(model.classifier());
    recentring = new Recentring(model.layout(), model.safeguards().baselines());
    idle = new IdleDetector(model.safeguards().idle());
    learner = new Learner(calibrated, calibrated.copy(), expectedAccuracy(), this::recentre);
    forgetBorrowedMean();
  }

  public AdaptMode mode() {
    return mode;
  }

  /** Whether labelled trials teach this model: the mode asks for it and the decoder can. */
  public boolean learns() {
    return mode == AdaptMode.SUPERVISED && calibrated.learns();
  }

  public boolean paused() {
    return paused;
  }

  /** Freezes or releases both recentring and learning. */
  public void pause(boolean pause) {
    paused = pause;
  }

  /** Goes back to the calibrated model. */
  public void reset() {
    startAt(
        model.safeguards().baselines().stream().map(Baseline::mean).toArray(DMatrixRMaj[]::new),
        calibrated.copy(),
        expectedAccuracy());
    forgetBorrowedMean();
  }

  /** Trials learnt from since the start or the last reset. */
  public long lessons() {
    return learner.lessons() - pauseLessons;
  }

  /** Accuracy over the last forty clean trials, or NaN before the first. */
  public double accuracy() {
    return learner.accuracy();
  }

  /** The calibrated classifier's accuracy on the same trials. */
  public double calibratedAccuracy() {
    return learner.calibratedAccuracy();
  }

  /** A copy of the adapted state, which another thread may write out. */
  public Parameters checkpoint() {
    Parameters means = Parameters.of("checkpoint").with("mean", recentring.means());
    if (!learns()) {
      return means;
    }
    Parameters learnt = means.withPart(learner.trustedClassifier().parameters());
    return model.safeguards().borrowed() && !Double.isNaN(learner.provenAccuracy())
        ? learnt.with(PROVEN, learner.provenAccuracy())
        : learnt;
  }

  /** Goes on from a checkpoint of the same model, as far as the mode adapts. */
  public void resume(Parameters checkpoint) {
    DMatrixRMaj[] means = checkpoint.series("mean");
    int size = model.montage().size();
    if (means.length != model.safeguards().baselines().size()
        || Arrays.stream(means).anyMatch(mean -> mean.numRows != size || mean.numCols != size)) {
      throw new ImagoException("The checkpoint belongs to another model.");
    }
    if (mode != AdaptMode.NONE) {
      boolean learnt = learns() && !checkpoint.parts().isEmpty();
      startAt(
          means,
          learnt ? Classifiers.restore(checkpoint.parts().get(0)) : calibrated.copy(),
          checkpoint.numbers().getOrDefault(PROVEN, expectedAccuracy()));
    }
  }

  /**
   * Writes the class probabilities of a window; false, with even ones, if it could not be scored.
   */
  public boolean classify(DMatrixRMaj[] window, double[] probabilities) {
    learner.classifier().score(window, probabilities);
    Softmax.apply(probabilities, probabilities);
    if (Double.isNaN(probabilities[0])) {
      Arrays.fill(probabilities, 1.0 / probabilities.length);
      return false;
    }
    return true;
  }

  /** Adapts to a trial that came as ready-made covariances, once it has been classified. */
  public Lesson takeWholeTrial(DMatrixRMaj[] trial, int label) {
    Lesson lesson = takeLesson(trial, label, true);
    if (recentres()) {
      recentring.cue(label);
      recentring.acceptTrial(trial, label, inUse);
    }
    return lesson;
  }

  /**
   * Decides with other fitted parts from now on, under the same recentring. Calibration rehearses
   * each stretch of a run with those that did not see it.
   */
  public void substitute(Classifier classifier, IdleState idleState) {
    idle = new IdleDetector(idleState);
    decideWith(classifier.copy(), expectedAccuracy());
  }

  /** Grows whenever scores may jump, as they do not with recentring's small steps. */
  long revision() {
    return revision;
  }

  double uncertainty() {
    return learner.classifier().uncertainty();
  }

  double imageryLogOdds(DMatrixRMaj[] window) {
    return idle.logOdds(window);
  }

  void cue(int label) {
    recentring.cue(label);
  }

  void takeHop(long hop, DMatrixRMaj[] window, int cued) {
    if (recentres()) {
      recentring.acceptHop(hop, window, cued, inUse);
    }
  }

  Lesson takeLesson(DMatrixRMaj[] trial, int label, boolean mayLearn) {
    Lesson lesson = learner.take(trial, label, mayLearn && learns() && !paused);
    revision += lesson == Lesson.SKIPPED ? 0 : 1;
    return lesson;
  }

  /** Learns a pause as a trial of rest, without counting it. */
  Lesson takePause(DMatrixRMaj[] pause, int restClass) {
    Lesson lesson = takeLesson(pause, restClass, true);
    pauseLessons += lesson == Lesson.LEARNT ? 1 : 0;
    return lesson;
  }

  /** NaN for a borrowed model, which has yet to prove itself on this person. */
  private double expectedAccuracy() {
    return model.safeguards().borrowed() ? Double.NaN : model.score().accuracy();
  }

  void forgetBorrowedMean() {
    if (model.safeguards().borrowed()) {
      recentring.forget();
    }
  }

  boolean recentres() {
    return !paused && (mode != AdaptMode.NONE || model.safeguards().borrowed());
  }

  private void startAt(DMatrixRMaj[] means, Classifier start, double accuracy) {
    recentring.startAt(means);
    decideWith(start, accuracy);
  }

  private void decideWith(Classifier start, double accuracy) {
    revision++;
    pauseLessons = 0;
    recentring.applyTo(idle::transport);
    learner = new Learner(calibrated, start, accuracy, this::recentre);
  }

  private void recentre(Classifier classifier) {
    if (mode != AdaptMode.NONE || model.safeguards().borrowed()) {
      recentring.applyTo(classifier::transport);
    }
  }

  private void transport(int view, DMatrixRMaj transform) {
    learner.classifier().transport(view, transform);
    idle.transport(view, transform);
  }
}
