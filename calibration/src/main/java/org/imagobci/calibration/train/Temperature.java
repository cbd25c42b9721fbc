package org.imagobci.calibration.train;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.imagobci.core.classify.Softmax;

/**
 * The factor on held-out scores whose softmax best predicts each window's class (Guo et al. 2017).
 * A trial counts once, however many windows it has.
 *
 * @param loss the mean cross-entropy with that factor, in nats
 * @param spread the root mean square of the scores around each window's mean
 */
public record Temperature(double factor, double loss, double spread) {
  /** Bounds on factor × spread: from all classes alike to all but certain. */
  private static final double FLATTEST = 0.01;

  private static final double SHARPEST = 30;

  public static Temperature fit(List<Scored> heldOut) {
    double spread = spread(heldOut);
    UnivariatePointValuePair best =
        new BrentOptimizer(1e-6, 1e-4)
            .optimize(
                new MaxEval(200),
                new UnivariateObjectiveFunction(log -> loss(heldOut, Math.exp(log) / spread)),
                GoalType.MINIMIZE,
                new SearchInterval(Math.log(FLATTEST), Math.log(SHARPEST)));
    return new Temperature(Math.exp(best.getPoint()) / spread, best.getValue(), spread);
  }

  private static double spread(List<Scored> trials) {
    double variance =
        trials.stream()
            .flatMap(trial -> trial.windows().stream())
            .mapToDouble(Temperature::variance)
            .average()
            .orElse(0);
    return variance > 0 ? Math.sqrt(variance) : 1;
  }

  private static double variance(double[] scores) {
    double mean = Arrays.stream(scores).sum() / scores.length;
    return Arrays.stream(scores).map(s -> (s - mean) * (s - mean)).sum() / scores.length;
  }

  /** As in Platt's scaling, the targets admit that n right answers do not prove certainty. */
  private static double loss(List<Scored> trials, double factor) {
    double total = 0;
    for (Scored trial : trials) {
      for (double[] scores : trial.windows()) {
        double top = scores[Softmax.largest(scores)];
        double partition = 0;
        double expected = 0;
        for (int k = 0; k < scores.length; k++) {
          double logit = factor * (scores[k] - top);
          double count = k == trial.trial().label() ? trials.size() + 1 : 1;
          partition += Math.exp(logit);
          expected += logit * count / (trials.size() + scores.length);
        }
        total += (Math.log(partition) - expected) / trial.windows().size();
      }
    }
    return total / trials.size();
  }
}
