package org.imagobci.core.classify.paper;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class DualRidgeTest {
  private static final int SIZE = 7;
  private static final double LAMBDA = 2;

  @Test
  void afterAddingAndForgettingItIsTheRidgeSolutionOfWhatRemains() {
    Random random = new Random(6);
    double[][] rows = new double[12][];
    Arrays.setAll(rows, i -> random.doubles(SIZE).toArray());
    DualRidge ridge = new DualRidge(SIZE, LAMBDA);
    for (int i = 0; i < rows.length; i++) {
      ridge.add(rows[i], i % 2 == 0);
      if (i == 6 || i == 8) {
        ridge.forget(false);
        ridge.forget(true);
      }
    }
    ridge.solve();

    // β = (HᵀH + λI)⁻¹ Hᵀ y on rows 4 to 11
    DMatrixRMaj h = new DMatrixRMaj(Arrays.copyOfRange(rows, 4, 12));
    DMatrixRMaj y = new DMatrixRMaj(new double[] {1, -1, 1, -1, 1, -1, 1, -1});
    DMatrixRMaj system = CommonOps_DDRM.multTransA(h, h, null);
    CommonOps_DDRM.addEquals(system, LAMBDA, CommonOps_DDRM.identity(SIZE));
    DMatrixRMaj weights = new DMatrixRMaj(SIZE, 1);
    CommonOps_DDRM.solve(system, CommonOps_DDRM.multTransA(h, y, null), weights);
    DMatrixRMaj outputs = CommonOps_DDRM.mult(h, weights, null);
    double midway = CommonOps_DDRM.elementSum(outputs) / 8;
    for (int i = 0; i < 8; i++) {
      assertEquals(outputs.get(i) - midway, ridge.margin(rows[4 + i]), 1e-12);
    }
  }

  @Test
  void manyTrialsOfOneClassLeaveTheBorderMidway() {
    DualRidge ridge = new DualRidge(2, LAMBDA);
    ridge.add(new double[] {1, 3}, false);
    for (int i = 0; i < 50; i++) {
      ridge.add(new double[] {1, 5}, true);
    }
    ridge.solve();
    assertEquals(0, ridge.margin(new double[] {1, 4}), 1e-10);
  }
}
