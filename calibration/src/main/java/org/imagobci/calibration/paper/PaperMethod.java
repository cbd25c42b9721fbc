package org.imagobci.calibration.paper;

import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.Trainer.Fit;

/** The classifying half of a paper's decoder, which may stand behind a projection. */
interface PaperMethod {
  /** Chooses its own hyperparameters and fits. */
  Fit fit(Samples samples, long seed);

  /** The same method with those of its hyperparameters fixed that the user has given. */
  default PaperMethod fixing(Trainer.Options options) {
    return this;
  }

  /**
   * A quick cross-validated accuracy, by which projections are compared. By default it is that of
   * the nearest class mean in the tangent space, which is MDM to first order.
   */
  default double accuracy(Samples samples, long seed) {
    double[][] vectors = samples.tangents(samples.centres()).vectors();
    TrialLabels labels = samples.labels();
    return labels.accuracy(split -> Rows.nearestMean(vectors, labels, split.training()));
  }
}
