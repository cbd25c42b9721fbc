package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.imagobci.calibration.score.Confusion;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Fold;
import org.imagobci.calibration.train.Folds;
import org.imagobci.calibration.train.Scored;
import org.imagobci.calibration.train.Temperature;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.classify.Blend;
import org.imagobci.core.classify.Classifier;

/**
 * The outer cross-validation. The trainer makes all of its choices anew within each fold, so the
 * score has seen none of them. Trials that are not learnt from are still scored.
 */
final class Validation {
  private static final int FOLDS = 5;

  /**
   * @param fit on all sound trials, with its scores scaled to probabilities
   * @param heldOutBy for each trial the classifier of its fold, scaled alike
   * @param folds how the trials were split, for people to read
   */
  record Result(Trainer.Fit fit, Confusion confusion, List<Classifier> heldOutBy, String folds) {}

  private final Trainer trainer;
  private final Trainer.Options options;
  private final int folds;
  private final boolean byRun;
  private final int[] foldOf;

  /** Deals the trials into folds, which then hold for any other cut of the same trials. */
  Validation(Trials trials, CalibrationOptions chosen) {
    trials.requireEnough();
    trainer = Decoders.trainer(chosen, trials);
    options = new Trainer.Options(chosen.dimension, chosen.seed, chosen.prototypes, chosen.epochs);
    TrainingSet set = trials.training();
    List<Fold> dealt = Folds.of(set, FOLDS, chosen.seed);
    folds = dealt.size();
    byRun = Folds.splitsByRun(set, FOLDS);
    Map<Example, Integer> places = new IdentityHashMap<>();
    Map<Integer, Integer> latestOfRun = new HashMap<>();
    for (int fold = 0; fold < folds; fold++) {
      for (Example trial : dealt.get(fold).heldOut()) {
        places.put(trial, fold);
        latestOfRun.put(trial.run(), fold);
      }
    }
    // A trial that was set aside joins the one before it.
    foldOf = new int[trials.entries().size()];
    for (int i = 0; i < foldOf.length; i++) {
      Example trial = trials.entries().get(i).example();
      foldOf[i] = places.getOrDefault(trial, latestOfRun.getOrDefault(trial.run(), 0));
      latestOfRun.put(trial.run(), foldOf[i]);
    }
  }

  int folds() {
    return folds;
  }

  boolean holdsOut(int fold, int trial) {
    return foldOf[trial] == fold;
  }

  /** Fits every fold and the final classifier side by side. */
  Result run(Trials trials, Progress progress) {
    AtomicInteger done = new AtomicInteger();
    List<Trainer.Fit> fits =
        IntStream.rangeClosed(0, folds)
            .parallel()
            .mapToObj(
                fold -> {
                  progress.at("Training and cross-validating", done.get() / (folds + 1.0));
                  Trainer.Fit fit = fitWithout(fold, trials);
                  done.incrementAndGet();
                  return fit;
                })
            .toList();
    Confusion confusion = new Confusion(trials.rules().classes().size());
    List<Scored> sound = new ArrayList<>();
    for (int fold = 0; fold < folds; fold++) {
      sound.addAll(score(fold, trials, fits.get(fold).classifier(), confusion));
    }
    double factor = Temperature.fit(sound).factor();
    List<Classifier> scaled =
        fits.stream().<Classifier>map(fit -> Blend.scaled(fit.classifier(), factor)).toList();
    Trainer.Fit last = fits.get(folds);
    return new Result(
        new Trainer.Fit(scaled.get(folds), last.choices(), last.candidates()),
        confusion,
        IntStream.of(foldOf).mapToObj(scaled::get).toList(),
        folds + (byRun ? " folds of whole runs" : " folds of consecutive trials"));
  }

  /** Fits on the trials of the other folds; past the last fold, on all. */
  Trainer.Fit fitWithout(int fold, Trials trials) {
    return trainer.fit(trials.training(entries(trials, fold, false)), options);
  }

  /** Counts the answers to a fold's trials, and returns the scores of the sound ones. */
  List<Scored> score(int fold, Trials trials, Classifier classifier, Confusion confusion) {
    List<Scored> sound = new ArrayList<>();
    for (Trials.Entry entry : entries(trials, fold, true)) {
      if (!entry.example().windows().isEmpty()) {
        Scored scored = Scored.by(classifier, entry.example());
        confusion.add(entry.example().label(), scored.predicted());
        if (entry.sound()) {
          sound.add(scored);
        }
      }
    }
    return sound;
  }

  private List<Trials.Entry> entries(Trials trials, int fold, boolean heldOut) {
    return IntStream.range(0, foldOf.length)
        .filter(trial -> holdsOut(fold, trial) == heldOut)
        .mapToObj(trials.entries()::get)
        .toList();
  }
}
