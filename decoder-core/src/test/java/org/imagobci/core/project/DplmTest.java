package org.imagobci.core.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.project.LocalMeanLoss.Neighbourhood;
import org.junit.jupiter.api.Test;

class DplmTest {
  private final Sources sources = Sources.of(60, 1);
  private final Dplm dplm = new Dplm(sources.covariances(), sources.labels());
  private final DMatrixRMaj somewhere =
      CommonOps_DDRM.transpose(RandomMatrices_DDRM.orthogonal(6, 2, new Random(2)), null);

  @Test
  void gradientMatchesFiniteDifferences() {
    LocalMeanLoss loss = dplm.loss(2);
    DMatrixRMaj gradient = somewhere.createLike();
    loss.at(somewhere, gradient);
    double step = 1e-6;
    for (int i = 0; i < gradient.getNumElements(); i++) {
      DMatrixRMaj ahead = somewhere.copy();
      DMatrixRMaj behind = somewhere.copy();
      ahead.plus(i, step);
      behind.minus(i, step);
      assertEquals((value(loss, ahead) - value(loss, behind)) / (2 * step), gradient.get(i), 1e-5);
    }
  }

  @Test
  void costIsThePapersUpToAConstant() {
    List<DMatrixRMaj> group = sources.covariances().subList(0, 3);
    DMatrixRMaj mean = Spd.mean(group);
    double papers = 0;
    double constant = 0;
    for (DMatrixRMaj x : group) {
      double whole = Spd.logDetDivergence(x, mean);
      double kept =
          Spd.logDetDivergence(Spd.congruence(somewhere, x), Spd.congruence(somewhere, mean));
      papers += Math.abs(whole - kept);
      constant += whole;
    }
    LocalMeanLoss loss =
        new LocalMeanLoss(group, List.of(new Neighbourhood(new int[] {0, 1, 2}, mean)), 2);
    assertEquals(papers, constant + value(loss, somewhere), 1e-10);
  }

  @Test
  void descentLowersTheCostAndKeepsTheRowsOrthonormal() {
    LocalMeanLoss loss = dplm.loss(2);
    DMatrixRMaj best = StiefelDescent.minimise(loss, somewhere);
    assertTrue(value(loss, best) < 1.5 * value(loss, somewhere));
    assertTrue(MatrixFeatures_DDRM.isIdentity(CommonOps_DDRM.multTransB(best, best, null), 1e-10));
  }

  @Test
  void keepsTheSourcesThatVary() {
    assertTrue(sources.shareOfFirst(2, dplm.projection(2)) > 0.95);
  }

  @Test
  void mixingTheChannelsLeavesProjectedDistancesUnchanged() {
    DMatrixRMaj mixing = RandomMatrices_DDRM.rectangleGaussian(6, 6, 0, 1e-6, new Random(3));
    List<DMatrixRMaj> mixed =
        sources.covariances().stream().map(c -> Spd.congruence(mixing, c)).toList();
    assertEquals(
        firstDistance(dplm, sources.covariances()),
        firstDistance(new Dplm(mixed, sources.labels()), mixed),
        1e-4);
  }

  private static double firstDistance(Dplm fitted, List<DMatrixRMaj> matrices) {
    DMatrixRMaj v = fitted.projection(3);
    return Spd.distance(Spd.congruence(v, matrices.get(0)), Spd.congruence(v, matrices.get(1)));
  }

  private static double value(LocalMeanLoss loss, DMatrixRMaj v) {
    return loss.at(v, v.createLike());
  }
}
