package org.imagobci.calibration.train;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.imagobci.core.classify.OnlineRidge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearModelsTest {
  private final Random random = new Random(3);

  private DMatrixRMaj noise(int rows, int columns) {
    return RandomMatrices_DDRM.rectangleGaussian(rows, columns, 0, 1, random);
  }

  private static double[] row(DMatrixRMaj matrix, int row) {
    return CommonOps_DDRM.extractRow(matrix, row, null).data;
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 40})
  void ridgeSolvesTheNormalEquationsInEitherForm(int features) {
    DMatrixRMaj x = noise(20, features);
    DMatrixRMaj y = noise(20, 2);
    DMatrixRMaj inverse = CommonOps_DDRM.multTransA(x, x, null);
    CommonOps_DDRM.addEquals(inverse, 3, CommonOps_DDRM.identity(features));
    CommonOps_DDRM.invert(inverse);
    DMatrixRMaj moments = CommonOps_DDRM.multTransA(y, x, null);
    double[] expected = CommonOps_DDRM.mult(moments, inverse, null).data;
    assertArrayEquals(expected, Ridge.divide(moments, x, 3).data, 1e-10);
  }

  @Test
  void learningRowByRowReachesTheBatchSolution() {
    DMatrixRMaj x = noise(30, 7);
    DMatrixRMaj y = noise(30, 2);
    double[] ones = new double[10];
    Arrays.fill(ones, 1);
    OnlineRidge online =
        Ridge.fit(
            CommonOps_DDRM.extract(x, 0, 10, 0, 7),
            CommonOps_DDRM.extract(y, 0, 10, 0, 2),
            ones,
            new double[] {2, 2, 2, 2, 2, 2, 2});
    for (int i = 10; i < 30; i++) {
      online.learn(row(x, i), row(y, i), 1);
    }
    online.learn(new double[] {Double.NaN, 0, 0, 0, 0, 0, 0}, row(y, 0), 1);
    DMatrixRMaj centre = online.parameters().array("centre");
    IntStream.range(0, x.getNumElements()).forEach(i -> x.minus(i, centre.get(i % 7)));
    assertArrayEquals(
        Ridge.divide(CommonOps_DDRM.multTransA(y, x, null), x, 2).data,
        online.parameters().array("weights").data,
        1e-10);
  }

  @Test
  void ldaSeparatesClassesWithMoreFeaturesThanRows() {
    int[] labels = IntStream.range(0, 60).map(i -> i % 3).toArray();
    DMatrixRMaj x = noise(60, 100);
    IntStream.range(0, 60).forEach(i -> x.add(i, labels[i], 8));
    ShrinkageLda lda =
        ShrinkageLda.fit(CommonOps_DDRM.extract(x, 0, 30, 0, 100), Arrays.copyOf(labels, 30), 3);
    DMatrixRMaj scores = CommonOps_DDRM.multTransB(x, lda.weights(), null);
    for (int i = 30; i < 60; i++) {
      int other = (labels[i] + 1) % 3;
      assertTrue(
          scores.get(i, labels[i]) + lda.bias()[labels[i]]
              > scores.get(i, other) + lda.bias()[other]);
    }
  }

  @Test
  void ledoitWolfShrinksAsScikitLearnDoes() {
    DMatrixRMaj x = new DMatrixRMaj(12, 3);
    for (int i = 0; i < 36; i++) {
      x.set(i, Math.sin(i * i) * (1 + i % 3));
    }
    // ledoit_wolf_shrinkage(x, assume_centered=True)
    assertEquals(0.265026247338, ShrinkageLda.ledoitWolf(x), 1e-9);
  }

  @Test
  void temperatureRecoversTheScaleOfTheLogOdds() {
    List<Scored> trials = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      double logOdds = 2 * random.nextGaussian();
      int label = random.nextDouble() < 1 / (1 + Math.exp(-logOdds)) ? 0 : 1;
      trials.add(
          new Scored(
              new Example(label, 0, List.of()), List.of(new double[] {logOdds / 50 - 7, -7})));
    }
    assertEquals(50, Temperature.fit(trials).factor(), 4);
  }

  @Test
  void tenRightAnswersDoNotMakeCertainty() {
    Scored right = new Scored(new Example(0, 0, List.of()), List.of(new double[] {1, 0}));
    double factor = Temperature.fit(Collections.nCopies(10, right)).factor();
    assertEquals(11.0 / 12, 1 / (1 + Math.exp(-factor)), 1e-3);
  }
}
