package org.imagobci.core.classify.paper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.restore.Classifiers;
import org.junit.jupiter.api.Test;

class PrototypesTest {
  private static final double SHARPNESS = 3;
  private static final int[] OWNERS = {0, 1};

  private final Random random = new Random(5);
  private final DMatrixRMaj[] start = {covariance(), covariance()};
  private final DMatrixRMaj trial = covariance();

  @Test
  void aGlrsqStepFollowsTheGradientOfItsCost() {
    double rate = 0.1;
    double[] steps = new double[2];
    double[] squared = {squared(start[0]), squared(start[1])};
    new PrototypeRule.Quantization(rate, SHARPNESS).steps(squared, OWNERS, 0, steps);
    double h = 1e-6;
    for (int p = 0; p < 2; p++) {
      // Along the geodesic to the trial, whose speed is δ. The paper's step omits the sharpness.
      double slope = (cost(p, h) - cost(p, -h)) / (2 * h) / squared[p];
      assertEquals(-rate * slope / SHARPNESS, steps[p], 1e-7);
    }
  }

  @Test
  void aGlrsqStepIsBounded() {
    double[] steps = new double[2];
    new PrototypeRule.Quantization(1, 1).steps(new double[] {1e-9, 1e-9}, OWNERS, 0, steps);
    assertArrayEquals(new double[] {0.05, -0.05}, steps);
  }

  @Test
  void aRunningMeanMovesItsOwnClassAlongTheGeodesic() {
    Prototypes mdm = mdm();
    mdm.learn(new DMatrixRMaj[] {trial}, 1);
    double[] scores = new double[2];
    mdm.score(new DMatrixRMaj[] {trial}, scores);
    assertArrayEquals(new double[] {-squared(start[0]), -0.81 * squared(start[1])}, scores, 1e-9);
  }

  @Test
  void aTrialThatIsNoCovarianceTeachesNothing() {
    Prototypes mdm = mdm();
    CommonOps_DDRM.fill(trial, Double.NaN);
    mdm.learn(new DMatrixRMaj[] {trial}, 0);
    mdm.learn(new DMatrixRMaj[] {trial.createLike()}, 0);
    assertTrue(MatrixFeatures_DDRM.isEquals(start[0], mdm.parameters().array("prototype0")));
  }

  @Test
  void damagedPrototypesAreRefused() {
    Parameters stored = mdm().parameters();
    assertThrows(
        ImagoException.class, () -> Classifiers.restore(stored.with("owners", new int[] {0, 7})));
    assertThrows(
        ImagoException.class,
        () -> Classifiers.restore(stored.with("prototype1", trial.createLike())));
  }

  private Prototypes mdm() {
    return new Prototypes(start, OWNERS, new PrototypeRule.RunningMean(0.1));
  }

  private double cost(int moved, double share) {
    double right = squared(Spd.geodesic(start[0], trial, moved == 0 ? share : 0));
    double wrong = squared(Spd.geodesic(start[1], trial, moved == 1 ? share : 0));
    return 1 / (1 + Math.exp(-SHARPNESS * (right - wrong) / (right + wrong)));
  }

  private double squared(DMatrixRMaj prototype) {
    return Math.pow(Spd.distance(prototype, trial), 2);
  }

  private DMatrixRMaj covariance() {
    return Spd.exp(RandomMatrices_DDRM.symmetric(4, -0.7, 0.7, random));
  }
}
