package org.imagobci.calibration.paper;

import java.util.stream.IntStream;
import org.imagobci.calibration.train.Trainer.Fit;
import org.imagobci.core.classify.paper.PrototypeRule;
import org.imagobci.core.classify.paper.Prototypes;

/** Minimum distance to mean: each class is its Riemannian mean. */
final class MdmMethod implements PaperMethod {
  private static final double MEAN_TOLERANCE = 1e-3;

  /** Online, a trial weighs as much as one of calibration did, within these bounds. */
  private static final double LEAST_WEIGHT = 0.02;

  private static final double MOST_WEIGHT = 0.05;

  @Override
  public Fit fit(Samples samples, long seed) {
    double weight = 1 / (1 + (double) samples.labels().size() / samples.classes());
    return new Fit(
        new Prototypes(
            samples.classMeans(MEAN_TOLERANCE),
            IntStream.range(0, samples.classes()).toArray(),
            new PrototypeRule.RunningMean(Math.max(LEAST_WEIGHT, Math.min(MOST_WEIGHT, weight)))));
  }
}
