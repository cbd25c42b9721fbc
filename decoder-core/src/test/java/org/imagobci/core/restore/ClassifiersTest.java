package org.imagobci.core.restore;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Blend;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.OnlineRidge;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.classify.Projected;
import org.imagobci.core.classify.TangentFeatures;
import org.imagobci.core.classify.TangentRidge;
import org.junit.jupiter.api.Test;

class ClassifiersTest {
  /** Scores ± the log of a 1 by 1 covariance. */
  private static Classifier logPower() {
    DMatrixRMaj one = CommonOps_DDRM.identity(1);
    return new TangentRidge(
        new TangentFeatures(new DMatrixRMaj[] {one}),
        new OnlineRidge(new DMatrixRMaj(new double[] {1, -1}), new double[1], one));
  }

  @Test
  void aReadoutThatLearnsChangesNeitherItsCopiesNorWhatItWasRestoredFrom() {
    DMatrixRMaj one = CommonOps_DDRM.identity(1);
    OnlineRidge first = new OnlineRidge(one, new double[1], one);
    Parameters stored = first.parameters();
    OnlineRidge restored = OnlineRidge.restore(stored);
    for (OnlineRidge each : List.of(first, restored, first.copy(), restored.copy())) {
      each.learn(new double[] {1}, new double[] {0}, 1);
      assertEquals(0.5, each.parameters().array("inverseGram").get(0));
    }
    assertEquals(1, stored.array("inverseGram").get(0));
  }

  @Test
  void restoresNestedStepsThatRouteViewsAndTransports() {
    DMatrixRMaj[] secondChannel = {new DMatrixRMaj(new double[][] {{0, 1}})};
    Classifier blend =
        new Blend(
            List.of(
                new Projected(
                    new int[] {1}, new DMatrixRMaj[] {CommonOps_DDRM.identity(1)}, logPower()),
                new Projected(new int[] {0}, secondChannel, logPower())),
            new double[] {1, 10});
    Classifier restored = Classifiers.restore(blend.parameters());
    DMatrixRMaj[] window = {CommonOps_DDRM.diag(5, Math.exp(2)), CommonOps_DDRM.diag(Math.exp(3))};
    double[] scores = new double[2];
    restored.score(window, scores);
    assertArrayEquals(new double[] {23, -23}, scores, 1e-9);
    restored.transport(1, CommonOps_DDRM.diag(Math.E));
    restored.score(window, scores);
    assertArrayEquals(new double[] {25, -25}, scores, 1e-9);
  }

  @Test
  void namesAnUnknownOrDamagedStep() {
    assertRefused("'future' is unknown", Parameters.of("future"));
    assertRefused("'projected' is damaged", Parameters.of(Projected.KIND));
    assertRefused(
        "'tangent-ridge' is damaged",
        logPower().parameters().with("learnt", new DMatrixRMaj(1, 5)));
  }

  private static void assertRefused(String cause, Parameters stored) {
    String message =
        assertThrows(ImagoException.class, () -> Classifiers.restore(stored)).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
