package org.imagobci.calibration.train;

import java.util.List;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Softmax;

/**
 * A trial as a classifier saw it.
 *
 * @param windows for each of the trial's windows, one score a class
 */
public record Scored(Example trial, List<double[]> windows) {
  public static Scored by(Classifier classifier, Example trial) {
    return new Scored(
        trial,
        trial.windows().stream()
            .map(
                window -> {
                  double[] scores = new double[classifier.classes()];
                  classifier.score(window, scores);
                  return scores;
                })
            .toList());
  }

  /** The trial's score: the mean of its windows' scores. */
  public double[] mean() {
    double[] mean = new double[windows.get(0).length];
    for (double[] scores : windows) {
      for (int k = 0; k < mean.length; k++) {
        mean[k] += scores[k] / windows.size();
      }
    }
    return mean;
  }

  public int predicted() {
    return Softmax.largest(mean());
  }

  public boolean correct() {
    return predicted() == trial.label();
  }
}
