package org.imagobci.calibration.paper;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.Sampling;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Projected;
import org.imagobci.core.classify.paper.TrialScale;
import org.imagobci.core.covariance.View;

/**
 * A decoder as its three steps: what it looks at, how it shrinks that, and how it classifies. The
 * projection is learnt once for each candidate dimension, and only the classifier is refitted in
 * the folds that compare them.
 */
record PaperTrainer(Views looksAt, Reduction reduction, PaperMethod method) implements Trainer {
  private record Reduced(DMatrixRMaj[] projections, Samples samples) {}

  @Override
  public List<View> views(Sampling sampling) {
    return looksAt.of(sampling);
  }

  @Override
  public Fit fit(TrainingSet set, Options options) {
    Samples samples =
        Samples.of(set, looksAt == Views.ONE ? 1 : set.views().size(), options.seed());
    List<Integer> dimensions = dimensions(samples.size(), options);
    Map<String, String> choices = new LinkedHashMap<>();
    if (looksAt != Views.ONE && set.views().size() == 1) {
      choices.put("views", "one band and window, since the input holds no others");
    }
    if (dimensions.isEmpty()) {
      if (options.dimension() != null) {
        choices.put("dimension", samples.size() + ", since this decoder has no projection");
      }
      return fit(samples, options, choices, new LinkedHashMap<>());
    }
    List<IntFunction<DMatrixRMaj>> prepared =
        samples.perBand(view -> reduction.prepare(samples, view));
    Contest<Reduced> contest =
        Contest.of(
            dimensions.parallelStream().map(size -> reduce(samples, prepared, size)).toList(),
            reduced -> "dimension " + reduced.samples.size(),
            reduced -> method.accuracy(reduced.samples, options.seed()));
    Reduced best = contest.winner();
    choices.put("dimension", String.valueOf(best.samples.size()));
    Fit fit = fit(best.samples, options, choices, new LinkedHashMap<>(contest.accuracies()));
    int[] views = IntStream.range(0, best.projections.length).toArray();
    return new Fit(
        new Projected(views, best.projections, fit.classifier()), fit.choices(), fit.candidates());
  }

  /** Runs the method, and adds what it chose and compared to what came before it. */
  private Fit fit(
      Samples samples,
      Options options,
      Map<String, String> choices,
      Map<String, Double> candidates) {
    Fit fit = method.fixing(options).fit(samples, options.seed());
    choices.putAll(fit.choices());
    candidates.putAll(fit.candidates());
    Classifier classifier = fit.classifier();
    if (classifier.learns() && samples.trials().stream().anyMatch(trial -> trial.size() > 1)) {
      double[] scales =
          IntStream.range(0, samples.views().size()).mapToDouble(samples::trialScale).toArray();
      classifier = new TrialScale(scales, classifier);
    }
    return new Fit(classifier, choices, candidates);
  }

  private List<Integer> dimensions(int channels, Options options) {
    Integer fixed = options.dimension();
    if (fixed == null || reduction == Reduction.NONE) {
      return reduction.dimensions(channels);
    }
    if (fixed < 1 || fixed >= channels) {
      throw new ImagoException(
          "The dimension must be at least 1 and below the "
              + channels
              + " usable channels; found "
              + fixed
              + ". Leave out --dimension to have it chosen.");
    }
    return List.of(fixed);
  }

  private static Reduced reduce(
      Samples samples, List<IntFunction<DMatrixRMaj>> prepared, int dimension) {
    DMatrixRMaj[] projections =
        samples.perBand(view -> prepared.get(view).apply(dimension)).toArray(DMatrixRMaj[]::new);
    return new Reduced(projections, samples.project(projections));
  }
}
