package org.imagobci.calibration.tangent;

import java.util.List;
import java.util.Map;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.train.Sampling;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.ImagoException;
import org.imagobci.core.covariance.View;

/** The decoder {@code tangent}: four bands, a few directions in each, and a graded ridge. */
public final class TangentTrainer implements Trainer {
  /** From this many trials on, weaker directions are worth their noise. */
  private static final int MANY_TRIALS = 120;

  /** The readout keeps a square matrix of all features; this bounds it to 36 MB. */
  private static final int MOST_FEATURES = 2112;

  /** The prior's four bands, or the user's band alone. */
  @Override
  public List<View> views(Sampling sampling) {
    if (sampling.band() != null) {
      return List.of(sampling.mainView());
    }
    return Prior.BANDS.stream().map(sampling::view).toList();
  }

  @Override
  public Fit fit(TrainingSet set, Options options) {
    int dimension = dimension(set, options);
    return new Fit(
        GradedRidge.fit(new Directions(set, Directions.whiten(set)), dimension),
        Map.of("dimension", String.valueOf(dimension)),
        Map.of());
  }

  /** The user's dimension, or as many directions as the trials can support. */
  static int dimension(TrainingSet set, Options options) {
    int views = set.views().size();
    Integer fixed = options.dimension();
    if (fixed == null) {
      int perBand = set.trials().size() < MANY_TRIALS ? 8 : 12;
      return Math.min(set.channels(), views == 1 ? 2 * perBand : perBand);
    }
    int fitting = (int) ((Math.sqrt(1 + 8.0 * MOST_FEATURES / views) - 1) / 2);
    int largest = Math.min(set.channels(), fitting);
    if (fixed < 1 || fixed > largest) {
      throw new ImagoException(
          "With %s usable channels, this decoder takes a dimension of 1 to %s; found %s."
              .formatted(set.channels(), largest, fixed));
    }
    return fixed;
  }
}
