package org.imagobci.core.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.imagobci.core.kernel.Reference.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.ejml.MatrixDimensionException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
  private static final int N = 9;
  private final Random random = new Random(1);

  @Property(tries = 150, seed = "8", shrinking = ShrinkingMode.OFF)
  void agreeWithEjml(
      @ForAll @IntRange(min = 2, max = 40) int size,
      @ForAll @IntRange(max = 8) int digits,
      @ForAll long seed) {
    new KernelChecks(size, Math.pow(10, digits), seed).all();
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "63, 1e2", "64, 1e8", "127, 1e5", "128, 1e8"})
  void agreeWithEjmlAtTheEndsOfTheRange(int size, double condition) {
    new KernelChecks(size, condition, size).all();
  }

  /** A width that the processor lacks runs in the Vector API's own Java code. */
  @ParameterizedTest
  @CsvSource({"off, 0, 64 127", "128, 128, 33", "256, 256, 33", "512, 512, 26"})
  void agreeWithEjmlAtEachWidthAndStartSilently(String setting, String bits, String largeSizes)
      throws IOException, InterruptedException {
    assumeTrue(Simd.bits() > 0 || setting.equals("off"), "this JVM cannot compile vector code");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("@" + Path.of(System.getProperty("imago.root"), "config", "jvm.options"));
    command.add("-Dimago.vector=" + setting);
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add(KernelChecks.class.getName());
    command.addAll(List.of(("2 3 4 5 6 7 8 9 15 16 17 22 " + largeSizes).split(" ")));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.matches(".*JAVA_.*OPTIONS"));
    Process process = builder.start();
    assertEquals(bits, new String(process.getInputStream().readAllBytes(), UTF_8));
    assertEquals(0, process.waitFor());
  }

  @Test
  void eachLogRuleHoldsOverItsReach() {
    for (LogRule rule = LogRule.reaching(0);
        rule != null;
        rule = LogRule.reaching(rule.reach() + 0.01)) {
      for (double log = -rule.reach(); log <= rule.reach(); log += 0.01) {
        double sum = rule.constant();
        for (int q = 0; q < rule.nodes().length; q++) {
          sum -= rule.weights()[q] / (Math.exp(log) + rule.nodes()[q]);
        }
        assertEquals(log, sum, 1e-10, "with reach " + rule.reach());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-250, 1e-70, 1e-30, 1, 1e50, 1e200})
  void takeAnyScaleAndMatricesThatAreAlreadyDiagonal(double scale) {
    DMatrixRMaj dense = Reference.spd(N, 100, random);
    DMatrixRMaj[] inputs = {
      dense, CommonOps_DDRM.identity(N), CommonOps_DDRM.diag(1, 2, 2, 2, 5, 6, 7, 1e-9, 1e4)
    };
    Distances distances = new Distances(N, 2);
    for (DMatrixRMaj input : inputs) {
      DMatrixRMaj expected = Reference.function(input, x -> Math.log(x * scale));
      DMatrixRMaj[] batch = {input.copy(), dense.copy()};
      CommonOps_DDRM.scale(scale, batch[0]);
      double[] squared = new double[2];
      distances.squared(batch[0], squared);
      double norm = CommonOps_DDRM.elementSum(CommonOps_DDRM.elementMult(expected, expected, null));
      assertEquals(norm, squared[1], 1e-9 * (1 + norm));
      new MatrixFunction(N).logAll(batch, batch);
      assertClose(expected, batch[0], 1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, -50})
  void aBadMatrixSpoilsNeitherItsNeighboursNorTheNextCall(double entry) {
    DMatrixRMaj good = Reference.spd(N, 100, random);
    DMatrixRMaj bad = good.copy();
    bad.set(4, 4, entry);
    assertTrue(Double.isNaN(new LogDet(N).of(bad)));

    Distances distances = new Distances(N, 2);
    distances.setReference(0, bad);
    distances.setReference(1, good);
    double[] squared = new double[2];
    distances.squared(bad, squared);
    assertTrue(Double.isNaN(squared[1]));
    distances.squared(good, squared);
    assertTrue(Double.isNaN(squared[0]));
    assertEquals(0, squared[1], 1e-10);

    MatrixFunction function = new MatrixFunction(N);
    DMatrixRMaj[] logs = {good.createLike(), good.createLike()};
    function.logAll(new DMatrixRMaj[] {bad, good}, logs);
    assertEquals(!Double.isFinite(entry), MatrixFeatures_DDRM.hasUncountable(logs[0]));
    assertClose(Reference.function(good, Math::log), logs[1], 1e-9);
    function.logAll(new DMatrixRMaj[] {good, good}, logs);
    assertClose(logs[1], logs[0], 0);
    function.log(good, logs[0]);
    assertClose(logs[1], logs[0], 1e-9);
  }

  @Test
  void aZeroMatrixHasAFiniteLogarithmAndNoDistance() {
    DMatrixRMaj[] zero = {new DMatrixRMaj(N, N), new DMatrixRMaj(N, N)};
    double[] squared = new double[2];
    new Distances(N, 2).squared(zero[0], squared);
    assertTrue(Double.isNaN(squared[0]));
    new MatrixFunction(N).logAll(zero, zero);
    assertEquals(Math.log(1e-300), zero[0].get(0, 0), 1e-9);
  }

  @Test
  void refuseAMatrixOfAnotherShape() {
    DMatrixRMaj small = CommonOps_DDRM.identity(N - 1);
    DMatrixRMaj right = CommonOps_DDRM.identity(N);
    DMatrixRMaj[] batch = {right, small};
    Class<MatrixDimensionException> refusal = MatrixDimensionException.class;
    assertThrows(refusal, () -> new Distances(N, 4).squared(small, new double[4]));
    assertThrows(refusal, () -> new MatrixFunction(N).logAll(batch, batch));
    assertThrows(refusal, () -> new Congruence(N, N).apply(right, small, right));
    assertThrows(refusal, () -> Products.multiply(right, small, right.createLike()));
    assertThrows(refusal, () -> new LogDet(N).of(small));
  }
}
