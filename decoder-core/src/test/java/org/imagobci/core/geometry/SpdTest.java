package org.imagobci.core.geometry;

import static org.imagobci.core.kernel.Reference.assertClose;
import static org.imagobci.core.kernel.Reference.spd;
import static org.imagobci.core.kernel.Reference.stored;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class SpdTest {
  /** Three points, and an invertible matrix to move them by. */
  record Scene(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c, DMatrixRMaj move) {
    static Scene of(int n, long seed) {
      Random random = new Random(seed);
      DMatrixRMaj turn = RandomMatrices_DDRM.orthogonal(n, n, random);
      DMatrixRMaj move = CommonOps_DDRM.mult(spd(n, 10, random), turn, null);
      return new Scene(spd(n, 1e3, random), spd(n, 100, random), spd(n, 10, random), move);
    }

    DMatrixRMaj moved(DMatrixRMaj x) {
      return Spd.congruence(move, x);
    }
  }

  @Provide
  Arbitrary<Scene> scenes() {
    return Combinators.combine(Arbitraries.integers().between(2, 16), Arbitraries.longs())
        .as(Scene::of);
  }

  @Test
  void agreesWithPyRiemannAndSciPy() {
    List<DMatrixRMaj> all = IntStream.range(0, 5).mapToObj(i -> matrix("matrix" + i)).toList();
    DMatrixRMaj a = all.get(0);
    DMatrixRMaj b = all.get(1);
    assertEquals(stored("distance")[0], Spd.distance(a, b), 1e-11);
    assertEquals(stored("logDetDivergence")[0], Spd.logDetDivergence(a, b), 1e-11);
    assertClose(matrix("geodesic"), Spd.geodesic(a, b, 0.3), 1e-11);
    assertClose(matrix("mean"), Spd.mean(all), 1e-8);
    assertClose(matrix("logMap"), Spd.logMap(a, b), 1e-11);
    assertClose(matrix("sqrt"), Spd.sqrt(a), 1e-11);
    assertClose(matrix("log"), Spd.log(a), 1e-11);
    assertArrayEquals(stored("tangent"), new TangentSpace(a).vector(b), 1e-11);
    assertArrayEquals(stored("generalized"), Eigen.generalized(a, b).values(), 1e-10);
  }

  @Property(tries = 40, seed = "1")
  void theDistanceIsAMetricThatCongruenceAndInversionKeep(@ForAll("scenes") Scene s) {
    double distance = Spd.distance(s.a, s.b);
    assertEquals(0, Spd.distance(s.a, s.a), 1e-11);
    assertEquals(distance, Spd.distance(s.b, s.a), 1e-9);
    assertTrue(distance <= Spd.distance(s.a, s.c) + Spd.distance(s.c, s.b));
    assertEquals(distance, Spd.distance(s.moved(s.a), s.moved(s.b)), 1e-9);
    assertEquals(distance, Spd.distance(Spd.inverse(s.a), Spd.inverse(s.b)), 1e-9);
    assertEquals(
        Spd.logDetDivergence(s.a, s.b), Spd.logDetDivergence(s.moved(s.b), s.moved(s.a)), 1e-9);
  }

  @Property(tries = 40, seed = "2")
  void aGeodesicRunsAtConstantSpeedThroughBothEnds(@ForAll("scenes") Scene s) {
    double length = Spd.distance(s.a, s.b);
    for (double t : new double[] {-0.25, 0, 0.4, 1}) {
      DMatrixRMaj point = Spd.geodesic(s.a, s.b, t);
      assertEquals(Math.abs(t) * length, Spd.distance(s.a, point), 1e-8);
      assertEquals((1 - t) * length, Spd.distance(point, s.b), 1e-8);
    }
  }

  @Property(tries = 40, seed = "3")
  void theMapsUndoEachOtherAndKeepLength(@ForAll("scenes") Scene s) {
    assertClose(s.b, Spd.expMap(s.a, Spd.logMap(s.a, s.b)), 1e-9);
    TangentSpace space = new TangentSpace(s.a);
    double[] vector = space.vector(s.b);
    assertClose(s.b, space.matrix(vector), 1e-9);
    assertEquals(Spd.distance(s.a, s.b), length(vector), 1e-9);
    assertArrayEquals(vector, space.vectors(List.of(s.c, s.b)).get(1), 1e-9);
  }

  @Property(tries = 40, seed = "4")
  void theMeanIsTheMidpointOfTwoAndFollowsCongruence(@ForAll("scenes") Scene s) {
    assertClose(s.a, Spd.mean(List.of(s.a)), 1e-9);
    assertClose(Spd.geodesic(s.a, s.b, 0.5), Spd.mean(List.of(s.a, s.b)), 1e-7);
    assertClose(
        s.moved(Spd.mean(List.of(s.a, s.b, s.c))),
        Spd.mean(List.of(s.moved(s.c), s.moved(s.a), s.moved(s.b))),
        1e-7);
  }

  @Property(tries = 40, seed = "5")
  void aRoughMeanIsWithinItsTolerance(@ForAll("scenes") Scene s) {
    List<DMatrixRMaj> all = List.of(s.a, s.b, s.c);
    assertTrue(Spd.distance(Spd.mean(all), Spd.mean(all, 0.05)) < 0.05);
  }

  @Test
  void theMeanOfMatricesFarApartStillBalancesThem() {
    Random random = new Random(5);
    List<DMatrixRMaj> far = IntStream.range(0, 11).mapToObj(i -> spd(10, 1e8, random)).toList();
    DMatrixRMaj pull = Spd.arithmeticMean(Spd.logAll(Spd.inverseSqrt(Spd.mean(far)), far));
    assertEquals(0, length(pull.data), 1e-6);
  }

  @Property(tries = 40, seed = "6")
  void generalizedVectorsDiagonaliseBothMatrices(@ForAll("scenes") Scene s) {
    Eigen eigen = Eigen.generalized(s.a, s.b);
    assertClose(CommonOps_DDRM.diag(eigen.values()), Spd.congruence(eigen.vectors(), s.a), 1e-9);
    assertClose(CommonOps_DDRM.identity(s.a.numRows), Spd.congruence(eigen.vectors(), s.b), 1e-9);
    assertEquals(Arrays.stream(eigen.values()).max().orElseThrow(), eigen.values()[0]);
  }

  @Test
  void shrinkingKeepsTheTraceAndMendsASingularMatrix() {
    DMatrixRMaj shrunk = Spd.shrink(DMatrixRMaj.wrap(2, 2, new double[] {1, 1, 1, 1}), 0.1);
    assertArrayEquals(new double[] {1.9, 0.1}, Eigen.of(shrunk).values(), 1e-12);
  }

  private static double length(double[] vector) {
    return Math.sqrt(Arrays.stream(vector).map(x -> x * x).sum());
  }

  private static DMatrixRMaj matrix(String name) {
    return DMatrixRMaj.wrap(5, 5, stored(name));
  }
}
