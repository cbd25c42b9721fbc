package org.imagobci.core.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.imagobci.core.geometry.Spd;
import org.junit.jupiter.api.Test;

class BrlpTest {
  private final Sources sources = Sources.of(60, 4);

  @Test
  void cspFindsTheSourceThatFollowsTheClass() {
    DMatrixRMaj filters = Csp.filters(classMeans(sources.covariances()), 1);
    assertTrue(sources.shareOfFirst(1, filters) > 0.99);
  }

  @Test
  void edgesFallWithGeodesicDistance() {
    List<DMatrixRMaj> vertices = sources.covariances();
    DMatrixRMaj weights = RiemannianGraph.weights(vertices);
    assertTrue(MatrixFeatures_DDRM.isSymmetric(weights));
    double[] rates =
        IntStream.range(1, vertices.size())
            .filter(j -> weights.get(0, j) > 0)
            .mapToDouble(
                j ->
                    Math.log(weights.get(0, j))
                        / Math.pow(Spd.distance(vertices.get(0), vertices.get(j)), 2))
            .toArray();
    assertTrue(rates.length >= 7 && rates.length < 30 && rates[0] < 0);
    for (double rate : rates) {
      assertEquals(rates[0], rate, 1e-6);
    }
  }

  @Test
  void rowsAreOrthonormal() {
    DMatrixRMaj v = project(sources.covariances());
    assertTrue(MatrixFeatures_DDRM.isIdentity(CommonOps_DDRM.multTransB(v, v, null), 1e-9));
  }

  @Test
  void voltsGiveTheSameProjectionAsMicrovolts() {
    DMatrixRMaj toVolts = CommonOps_DDRM.identity(Sources.CHANNELS);
    CommonOps_DDRM.scale(1e-6, toVolts);
    List<DMatrixRMaj> volts =
        sources.covariances().stream().map(c -> Spd.congruence(toVolts, c)).toList();
    assertTrue(
        MatrixFeatures_DDRM.isIdentical(project(sources.covariances()), project(volts), 1e-6));
  }

  private DMatrixRMaj project(List<DMatrixRMaj> covariances) {
    return new Brlp(covariances, classMeans(covariances)).projection(3);
  }

  private List<DMatrixRMaj> classMeans(List<DMatrixRMaj> covariances) {
    return Csp.classMeans(covariances, sources.labels(), 2);
  }
}
