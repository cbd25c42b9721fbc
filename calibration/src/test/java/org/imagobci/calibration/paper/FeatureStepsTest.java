package org.imagobci.calibration.paper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Selection, separation and calibration, on 30 features of which 3 and 7 follow the class. */
class FeatureStepsTest {
  private final Random random = new Random(11);
  private final int[] classes = IntStream.range(0, 200).map(i -> i % 2).toArray();
  private final double[] sides = Arrays.stream(classes).mapToDouble(k -> 2 * k - 1).toArray();
  private final double[][] rows = Arrays.stream(sides).mapToObj(this::row).toArray(double[][]::new);

  @Test
  void theLassoSelectsTheTellingFeaturesFirst() {
    Lasso lasso = new Lasso(rows, sides);
    assertEquals(0, lasso.select(1).length);
    assertArrayEquals(new int[] {3, 7}, lasso.select(0.3));
    assertTrue(lasso.select(0.01).length > 10);
  }

  @Test
  void mutualInformationRanksThemFirstAndAConstantLast() {
    TrialLabels labels = new TrialLabels(2, classes, List.of());
    int[] ranking = MutualInformation.rank(rows, labels, labels.all());
    assertArrayEquals(new int[] {3, 7, 0}, new int[] {ranking[0], ranking[1], ranking[29]});
  }

  @Test
  void theSvmIsPositiveOnThePositiveSideWhicheverLabelComesFirst() {
    for (int from = 0; from < 2; from++) {
      SparseSvm svm =
          SparseSvm.fit(
              Arrays.copyOfRange(rows, from, 200),
              Arrays.copyOfRange(sides, from, 200),
              new int[] {3, 7},
              1);
      assertTrue(
          IntStream.range(0, 200).filter(i -> svm.margin(rows[i]) * sides[i] > 0).count() > 180);
    }
  }

  @Test
  void plattFindsTheTrueLogOdds() {
    // Unit normals at ±1 have the log odds 2x.
    double[] many = IntStream.range(0, 4000).mapToDouble(i -> 2 * (i % 2) - 1).toArray();
    Platt platt =
        Platt.fit(Arrays.stream(many).map(s -> s + random.nextGaussian()).toArray(), many);
    assertEquals(2, platt.slope(), 0.15);
    assertEquals(0, platt.intercept(), 0.15);
  }

  @Test
  void plattNeitherDivergesNorReverses() {
    assertEquals(Math.log(101), Platt.fit(sides, sides).slope(), 0.01);
    double slope = Platt.fit(Arrays.stream(sides).map(side -> -side).toArray(), sides).slope();
    assertTrue(slope > 0 && slope < 0.05);
  }

  private double[] row(double side) {
    double[] row = IntStream.range(0, 30).mapToDouble(f -> random.nextGaussian()).toArray();
    row[0] = 4;
    row[3] += 1.5 * side;
    row[7] -= side;
    return row;
  }
}
