package org.imagobci.calibration.train;

import java.util.List;
import java.util.Map;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.covariance.View;
import org.jspecify.annotations.Nullable;

/** Fits one decoder. It holds no state, so folds can run on it side by side. */
public interface Trainer {
  /**
   * What the user fixed.
   *
   * @param dimension the projection's size, or null to choose it by cross-validation
   * @param prototypes GLRSQ's prototypes a class, or null likewise
   * @param epochs GLRSQ's passes over the trials, or null likewise
   */
  record Options(
      @Nullable Integer dimension,
      long seed,
      @Nullable Integer prototypes,
      @Nullable Integer epochs) {
    public Options(@Nullable Integer dimension, long seed) {
      this(dimension, seed, null, null);
    }
  }

  /**
   * A fitted classifier, whose scores are not yet scaled to probabilities.
   *
   * @param choices the hyperparameters that were chosen, by name, for people to read
   * @param candidates the cross-validated accuracy of each alternative that was compared
   */
  record Fit(Classifier classifier, Map<String, String> choices, Map<String, Double> candidates) {
    public Fit(Classifier classifier) {
      this(classifier, Map.of(), Map.of());
    }
  }

  /**
   * The covariances to estimate from raw signals. Ready-made covariances come as a single view
   * whatever this says.
   */
  default List<View> views(Sampling sampling) {
    return List.of(sampling.mainView());
  }

  /** Chooses every hyperparameter from this set alone, then fits. */
  Fit fit(TrainingSet set, Options options);
}
