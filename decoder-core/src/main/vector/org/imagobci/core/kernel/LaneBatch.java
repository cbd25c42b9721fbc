package org.imagobci.core.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.imagobci.core.kernel.VectorLoops.LANES;
import static org.imagobci.core.kernel.VectorLoops.SPECIES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.ejml.data.DMatrixRMaj;

/** Householder's reduction to tridiagonal form and its inverse, with a matrix in each lane. */
final class LaneBatch implements Batch {
  /** Added to a row so that one of zeros still gives a reflection, as lanes cannot branch. */
  private static final double NUDGE = 1e-100;

  private final int size;
  private final double[][] rows;
  private final double[] diagonal;
  private final double[] beside;
  private final double[] taus;

  /** The u of each row's reflection; when Q is not kept, the last two serve in turn. */
  private final double[][] reflectors;

  private final double[] none;
  private final double[] shares = new double[4 * LANES];
  private final LaneWhitening whitening;
  private final LaneReflections reflections;
  private final LaneResolvents resolvents;

  LaneBatch(int size) {
    this.size = size;
    rows = Batch.triangle(size, LANES);
    reflectors = Batch.triangle(size, LANES);
    diagonal = new double[size * LANES];
    beside = diagonal.clone();
    taus = diagonal.clone();
    none = diagonal.clone();
    whitening = new LaneWhitening(size);
    reflections = new LaneReflections(rows);
    resolvents = new LaneResolvents(diagonal, beside);
  }

  @Override
  public double[][] rows() {
    return rows;
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  @Override
  public double[] beside() {
    return beside;
  }

  @Override
  public void whiten(double[][] whiteners, DMatrixRMaj c) {
    whitening.apply(whiteners, c, rows);
  }

  @Override
  public void reduce(boolean keepBasis) {
    reflections.begin();
    for (int m = size - 1; m > 0; m--) {
      double[] u = reflectors[keepBasis ? m : size - 1 - m % 2];
      reflections.currentRow(m, u);
      makeReflector(m, u);
      reflections.reflect(m, u, taus);
    }
    reflections.currentRow(0, diagonal);
    Arrays.fill(beside, 0, LANES, 0);
  }

  /** Turns row m into the u that reflects it onto its entry beside the diagonal. */
  private void makeReflector(int m, double[] u) {
    int end = m * LANES;
    DoubleVector nothing = zero(SPECIES);
    DoubleVector square = nothing;
    for (int j = 0; j < end - LANES; j += LANES) {
      DoubleVector x = fromArray(SPECIES, u, j);
      square = square.add(x.mul(x));
    }
    DoubleVector last = fromArray(SPECIES, u, end - LANES);
    DoubleVector sign =
        broadcast(SPECIES, 1.0)
            .blend(broadcast(SPECIES, -1.0), last.compare(VectorOperators.LT, nothing));
    last = sign.fma(broadcast(SPECIES, NUDGE), last);
    square = last.fma(last, square);
    DoubleVector norm = square.sqrt().mul(sign);
    broadcast(SPECIES, 1.0).div(last.fma(norm, square)).intoArray(taus, end);
    nothing.sub(norm).intoArray(beside, end);
    fromArray(SPECIES, u, end).intoArray(diagonal, end);
    last.add(norm).intoArray(u, end - LANES);
    nothing.intoArray(u, end);
    nothing.intoArray(u, end + LANES);
  }

  /**
   * Reflection m touches the leading m columns. Rows from m on take it from the right only, and
   * need no other row for that, so they take all such reflections first.
   */
  @Override
  public void sumResolvents(LogRule rule) {
    resolvents.sum(rule, rows);
    for (int top = size - 1; top > 0; top -= 4) {
      Arrays.fill(shares, 0);
      for (int m = 1; m <= top; m++) {
        reflectFourRows(top, m, reflectors[m - 1], reflectors[m]);
      }
      reflectFourRows(top, top, reflectors[top], none);
    }
    reflections.begin();
    for (int m = 1; m < size; m++) {
      reflections.reflect(m, reflectors[m], taus);
    }
    reflections.finish(size - 1);
  }

  /** Adds each row's share of the last u, and finds its share of the next: −τ rowᵀu. */
  private void reflectFourRows(int top, int m, double[] last, double[] next) {
    double[] r0 = rows[Math.max(top - 3, 0)], r1 = rows[Math.max(top - 2, 0)];
    double[] r2 = rows[top - 1], r3 = rows[top];
    DoubleVector s0 = fromArray(SPECIES, shares, 0), s1 = fromArray(SPECIES, shares, LANES);
    DoubleVector s2 = fromArray(SPECIES, shares, 2 * LANES);
    DoubleVector s3 = fromArray(SPECIES, shares, 3 * LANES);
    DoubleVector d0 = zero(SPECIES), d1 = d0, d2 = d0, d3 = d0;
    int end = m * LANES;
    for (int j = 0; j < end; j += LANES) {
      DoubleVector u = fromArray(SPECIES, last, j);
      DoubleVector x0 = u.fma(s0, fromArray(SPECIES, r0, j));
      DoubleVector x1 = u.fma(s1, fromArray(SPECIES, r1, j));
      DoubleVector x2 = u.fma(s2, fromArray(SPECIES, r2, j));
      DoubleVector x3 = u.fma(s3, fromArray(SPECIES, r3, j));
      u = fromArray(SPECIES, next, j);
      d0 = x0.fma(u, d0);
      d1 = x1.fma(u, d1);
      d2 = x2.fma(u, d2);
      d3 = x3.fma(u, d3);
      x0.intoArray(r0, j);
      x1.intoArray(r1, j);
      x2.intoArray(r2, j);
      x3.intoArray(r3, j);
    }
    DoubleVector tau = zero(SPECIES).sub(fromArray(SPECIES, taus, end));
    d0.mul(tau).intoArray(shares, 0);
    d1.mul(tau).intoArray(shares, LANES);
    d2.mul(tau).intoArray(shares, 2 * LANES);
    d3.mul(tau).intoArray(shares, 3 * LANES);
    // Rows before m take no share.
    for (int row = top - 3; row < m; row++) {
      zero(SPECIES).intoArray(shares, (row - top + 3) * LANES);
    }
  }
}
