package org.imagobci.calibration.paper;

import java.util.Arrays;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/** Platt's sigmoid, which turns an SVM's margin d into the log odds slope · d + intercept. */
record Platt(double slope, double intercept) {
  /** A classifier that did worse than chance in its folds is given little say, not the opposite. */
  private static final double LEAST_SLOPE = 0.01;

  private static final int MOST_ITERATIONS = 200;

  /**
   * Maximises the likelihood of held-out margins, with Platt's targets just inside 0 and 1, which
   * keep the slope finite when the classes separate.
   *
   * @param sides 1 or −1 for each margin
   */
  static Platt fit(double[] margins, double[] sides) {
    double firsts = Arrays.stream(sides).filter(side -> side > 0).count();
    double seconds = sides.length - firsts;
    double[] targets =
        Arrays.stream(sides).map(s -> s > 0 ? 1 - 1 / (firsts + 2) : 1 / (seconds + 2)).toArray();
    double[] best =
        new SimplexOptimizer(new SimpleValueChecker(1e-9, 1e-9, MOST_ITERATIONS))
            .optimize(
                new ObjectiveFunction(point -> at(point).loss(margins, targets)),
                GoalType.MINIMIZE,
                new InitialGuess(new double[] {1, 0}),
                new NelderMeadSimplex(2),
                MaxEval.unlimited())
            .getPoint();
    return at(best);
  }

  private static Platt at(double[] point) {
    return new Platt(LEAST_SLOPE + Math.abs(point[0]), point[1]);
  }

  /** The cross-entropy: Σ log(1 + exp(z)) − t z. */
  private double loss(double[] margins, double[] targets) {
    double loss = 0;
    for (int i = 0; i < margins.length; i++) {
      double z = slope * margins[i] + intercept;
      loss += Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z))) - targets[i] * z;
    }
    return loss;
  }
}
