package org.imagobci.core.kernel;

import static org.imagobci.core.kernel.Reference.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** Holds each kernel to EJML. It is also a program, since a JVM has one vector width. */
final class KernelChecks {
  private final int n;
  private final double condition;
  private final Random random;

  /** 1e-9, or what a few roundings of the input can do to the smallest eigenvalue. */
  private final double tolerance;

  KernelChecks(int n, double condition, long seed) {
    this.n = n;
    this.condition = condition;
    random = new Random(seed);
    tolerance = Math.max(1e-9, 5e-15 * condition);
  }

  /** Checks the sizes given, and prints the vector width. */
  public static void main(String[] sizes) {
    for (String size : sizes) {
      int n = Integer.parseInt(size);
      new KernelChecks(n, Math.pow(10, 1 + n % 8), n).all();
    }
    System.out.print(Simd.bits());
  }

  void all() {
    products();
    factorisations();
    functions();
    distances();
    filter();
    extremes();
  }

  private void products() {
    DMatrixRMaj t = RandomMatrices_DDRM.rectangle(1 + random.nextInt(n + 3), n, -1, 1, random);
    DMatrixRMaj c = spd();
    DMatrixRMaj out = new DMatrixRMaj(1, 1);
    Products.multiply(t, c, out);
    assertClose(CommonOps_DDRM.mult(t, c, null), out, 1e-12);
    new Congruence(t.numRows, n).apply(t, c, out);
    assertClose(Reference.congruence(t, c), out, 1e-12);
    DMatrixRMaj triangular = spd();
    for (int i = 0; i < n; i++) {
      Arrays.fill(triangular.data, i * n + i + 1, (i + 1) * n, 0);
    }
    new Congruence(1, 1).apply(triangular, c, out);
    assertClose(Reference.congruence(triangular, c), out, 1e-12);
    Products.lowerGram(t, out);
    CommonOps_DDRM.symmLowerToFull(out);
    assertClose(CommonOps_DDRM.multTransA(t, t, null), out, 1e-12);
    Gram gram = new Gram(t.numRows, n);
    double[] packed = new double[gram.length()];
    gram.of(t, packed);
    for (int i = 0, at = 0; i < n; at += ++i) {
      assertArrayEquals(
          Arrays.copyOfRange(out.data, i * n, i * n + i + 1),
          Arrays.copyOfRange(packed, at, at + i + 1),
          1e-12);
    }
  }

  private void factorisations() {
    DMatrixRMaj a = spd();
    double logDet = CommonOps_DDRM.trace(Reference.function(a, Math::log));
    assertEquals(logDet, new LogDet(n).of(a), tolerance);

    DMatrixRMaj indefinite = RandomMatrices_DDRM.symmetric(n, -1, 1, random);
    double[] values = new double[n];
    DMatrixRMaj vectors = a.createLike();
    Eigensolver solver = new Eigensolver(n);
    solver.decompose(indefinite, values, vectors);
    assertClose(CommonOps_DDRM.diag(values), Reference.congruence(vectors, indefinite), 1e-12);
    assertClose(
        CommonOps_DDRM.identity(n), CommonOps_DDRM.multTransB(vectors, vectors, null), 1e-12);
    double[] alone = new double[n];
    solver.values(indefinite, alone);
    assertArrayEquals(values, alone, 1e-12);
  }

  private void functions() {
    MatrixFunction function = new MatrixFunction(n);
    DMatrixRMaj[] batch = new DMatrixRMaj[5];
    Arrays.setAll(batch, k -> spd());
    CommonOps_DDRM.scale(1e-11, batch[1]);
    DMatrixRMaj[] logs = new DMatrixRMaj[batch.length];
    Arrays.setAll(logs, k -> batch[k].copy());
    function.logAll(logs, logs);
    for (int k = 0; k < batch.length; k++) {
      assertClose(Reference.function(batch[k], Math::log), logs[k], tolerance);
    }
    DMatrixRMaj out = new DMatrixRMaj(n, n);
    function.log(batch[0], out);
    assertClose(logs[0], out, tolerance);
    function.exp(out, out);
    assertClose(batch[0], out, 1e-9);
    function.power(batch[0], -0.5, out);
    assertClose(Reference.function(batch[0], x -> Math.pow(x, -0.5)), out, tolerance);
  }

  private void distances() {
    DMatrixRMaj c = spd();
    DMatrixRMaj transform = Reference.spd(n, 3, random);
    transform = CommonOps_DDRM.mult(transform, RandomMatrices_DDRM.orthogonal(n, n, random), null);
    double[] expected = new double[1 + random.nextInt(5)];
    Distances distances = new Distances(n, expected.length);
    for (int k = 0; k < expected.length; k++) {
      DMatrixRMaj prototype = Reference.spd(n, 4, random);
      if (k % 2 == 0) {
        distances.setReference(k, prototype);
        expected[k] = Reference.squaredDistance(prototype, c);
      } else {
        distances.setReference(k, prototype, transform);
        expected[k] = Reference.squaredDistance(prototype, Reference.congruence(transform, c));
      }
    }
    double[] found = new double[expected.length];
    distances.squared(c, found);
    for (int k = 0; k < expected.length; k++) {
      assertEquals(Math.sqrt(expected[k]), Math.sqrt(found[k]), tolerance, "at size " + n);
    }
  }

  private void filter() {
    double[] denominators = {-1.2, 0.5, -1.6, 0.7, -1.3, 0.75, -1.85, 0.9};
    double[] frames = random.doubles(20L * n).toArray();
    double[] expected = new double[frames.length];
    new PlainLoops().filter(new Biquads(0.01, denominators, n), frames, 0, expected, 0, 20);
    double[] found = new double[frames.length];
    Biquads filter = new Biquads(0.01, denominators, n);
    filter.apply(frames, 0, 7, found, 0);
    filter.apply(frames, 7, 13, found, 7);
    assertArrayEquals(expected, found, 1e-11);
  }

  private void extremes() {
    DMatrixRMaj frames = RandomMatrices_DDRM.rectangle(7, n, -1, 1, random);
    double[] least = CommonOps_DDRM.minCols(frames, null).data;
    double[] greatest = CommonOps_DDRM.maxCols(frames, null).data;
    frames.set(3, n / 2, Double.NaN);
    least[n / 2] = Double.NaN;
    greatest[n / 2] = Double.NaN;
    double[] lowest = new double[n];
    double[] highest = new double[n];
    Extremes.find(frames.data, 7, lowest, highest);
    assertArrayEquals(least, lowest);
    assertArrayEquals(greatest, highest);
  }

  private DMatrixRMaj spd() {
    return Reference.spd(n, condition, random);
  }
}
