package org.imagobci.calibration.tangent;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Ridge;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.TangentFeatures;
import org.imagobci.core.classify.TangentRidge;
import org.imagobci.core.geometry.TangentSpace;

/**
 * Ridge regression in the tangent space of the leading directions. The feature that joins
 * directions i and j has the prior variance (s(i) s(j))^0.35, where s is a direction's strength. So
 * weak directions fade out and need not be cut off, and the dimension matters little.
 */
final class GradedRidge {
  private static final double GRADING = 0.35;
  private static final double LEAST_STRENGTH = 1e-6;
  private static final double LEAST_PENALTY = 1e-6;

  /** λ, in units of a graded feature vector's mean squared length. */
  private static final double PENALTY = 2;

  private GradedRidge() {}

  static Classifier fit(Directions directions, int dimension) {
    TrainingSet set = directions.reduce(directions.views(), dimension);
    TangentFeatures features = new TangentFeatures(references(set));
    int rows = set.trials().stream().mapToInt(trial -> trial.windows().size()).sum();
    double[][] vectors = new double[rows][features.size()];
    double[][] targets = new double[rows][set.classes()];
    double[] weights = new double[rows];
    double[] balance = Whitening.balance(set);
    int row = 0;
    for (int i = 0; i < balance.length; i++) {
      Example trial = set.trials().get(i);
      for (DMatrixRMaj[] window : trial.windows()) {
        features.extract(window, vectors[row]);
        TangentRidge.targets(trial.label(), targets[row]);
        weights[row++] = balance[i] / trial.windows().size();
      }
    }
    DMatrixRMaj x = new DMatrixRMaj(vectors);
    double[] penalties = penalties(x, priorVariances(directions, dimension));
    return directions.before(
        new TangentRidge(features, Ridge.fit(x, new DMatrixRMaj(targets), weights, penalties)),
        directions.views(),
        dimension);
  }

  private static DMatrixRMaj[] references(TrainingSet set) {
    DMatrixRMaj[] references = new DMatrixRMaj[set.views().size()];
    Arrays.setAll(
        references, view -> Whitening.balancedMean(set, Whitening.trialMeans(set.trials(), view)));
    return references;
  }

  /** In the order of {@link TangentSpace#pack}, view after view. */
  private static double[] priorVariances(Directions directions, int dimension) {
    double[] variances = new double[directions.views() * TangentSpace.size(dimension)];
    int at = 0;
    for (int view = 0; view < directions.views(); view++) {
      for (int i = 0; i < dimension; i++) {
        for (int j = i; j < dimension; j++) {
          double joint = directions.strength(view, i) * directions.strength(view, j);
          variances[at++] = Math.pow(Math.max(LEAST_STRENGTH, joint), GRADING);
        }
      }
    }
    return variances;
  }

  private static double[] penalties(DMatrixRMaj features, double[] priorVariances) {
    double squaredLength = 0;
    for (int i = 0; i < priorVariances.length; i++) {
      double[] column = CommonOps_DDRM.extractColumn(features, i, null).data;
      squaredLength += priorVariances[i] * StatUtils.populationVariance(column);
    }
    double lambda = Math.max(LEAST_PENALTY, PENALTY * squaredLength);
    return Arrays.stream(priorVariances).map(variance -> lambda / variance).toArray();
  }
}
