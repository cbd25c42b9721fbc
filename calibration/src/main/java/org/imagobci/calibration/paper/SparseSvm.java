package org.imagobci.calibration.paper;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Model;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import java.util.Arrays;
import java.util.Random;

/**
 * A linear support vector machine on a few of the features.
 *
 * @param weights one for each selected feature
 */
record SparseSvm(int[] selected, double[] weights, double bias) {
  private static final double COST = 1;
  private static final double TOLERANCE = 0.1;

  static {
    Linear.disableDebugOutput();
  }

  /**
   * @param sides 1 or −1 for each row; both occur
   */
  static SparseSvm fit(double[][] rows, double[] sides, int[] selected, long seed) {
    int size = selected.length;
    Problem problem = new Problem();
    problem.l = rows.length;
    problem.n = size + 1;
    problem.bias = 1;
    problem.y = sides;
    problem.x = new Feature[rows.length][size + 1];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      Arrays.setAll(problem.x[i], f -> new FeatureNode(f + 1, f < size ? row[selected[f]] : 1));
    }
    Parameter parameter = new Parameter(SolverType.L2R_L1LOSS_SVC_DUAL, COST, TOLERANCE);
    parameter.setRandom(new Random(seed));
    Model model = Linear.train(problem, parameter);
    // LIBLINEAR's weights speak for whichever label it lists first.
    double[] found =
        Arrays.stream(model.getFeatureWeights()).map(w -> w * model.getLabels()[0]).toArray();
    return new SparseSvm(selected, Arrays.copyOf(found, size), found[size]);
  }

  double margin(double[] row) {
    double margin = bias;
    for (int f = 0; f < selected.length; f++) {
      margin += weights[f] * row[selected[f]];
    }
    return margin;
  }
}
