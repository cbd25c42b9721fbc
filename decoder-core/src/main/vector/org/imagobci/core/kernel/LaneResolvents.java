package org.imagobci.core.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.imagobci.core.kernel.VectorLoops.LANES;
import static org.imagobci.core.kernel.VectorLoops.SPECIES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * −Σ w (T + t I)⁻¹ for a tridiagonal T in each lane. With pivots δ and ratios r(j) = −T(j + 1, j) /
 * δ(j), the inverse G has G(j, j) = 1 / δ(j) + r(j)² G(j + 1, j + 1), and G(i, j) = r(j) G(i, j +
 * 1) left of the diagonal.
 */
final class LaneResolvents {
  /** One matrix position for a group of nodes. */
  private static final int STRIDE = LogRule.GROUP * LANES;

  /** Keeps the decaying entries from subnormal numbers, which are slow. */
  private static final double FLOOR = 1e-100;

  private final double[] diagonal;
  private final double[] beside;
  private final double[] ratios;

  /** 1 / δ, and then −w G(j, j); a last position stays zero. */
  private final double[] starts;

  LaneResolvents(double[] diagonal, double[] beside) {
    this.diagonal = diagonal;
    this.beside = beside;
    ratios = new double[diagonal.length * LogRule.GROUP];
    starts = new double[ratios.length + STRIDE];
  }

  void sum(LogRule rule, double[][] out) {
    for (double[] row : out) {
      Arrays.fill(row, 0);
    }
    for (int first = 0; first < rule.nodes().length; first += LogRule.GROUP) {
      for (int i = 0; i < out.length; i++) {
        factorise(i, rule.nodes(), first);
      }
      for (int i = out.length - 1; i >= 0; i--) {
        invertDiagonal(i, rule.weights(), first);
        addRow(i, out[i]);
      }
    }
  }

  /** δ(i) = T(i, i) + t + r(i − 1) T(i, i − 1). */
  private void factorise(int i, double[] nodes, int first) {
    DoubleVector d = fromArray(SPECIES, diagonal, i * LANES);
    DoubleVector left = fromArray(SPECIES, beside, i * LANES);
    // Both ends read the zero that the first row has beside it.
    int next = (i + 1) * LANES < beside.length ? (i + 1) * LANES : 0;
    DoubleVector below = zero(SPECIES).sub(fromArray(SPECIES, beside, next));
    double[] earlier = i == 0 ? starts : ratios;
    int earlierAt = i == 0 ? ratios.length : (i - 1) * STRIDE;
    for (int q = 0; q < LogRule.GROUP; q++) {
      DoubleVector shifted = d.add(broadcast(SPECIES, nodes[first + q]));
      DoubleVector pivot = fromArray(SPECIES, earlier, earlierAt + q * LANES).fma(left, shifted);
      DoubleVector reciprocal = broadcast(SPECIES, 1.0).div(pivot);
      reciprocal.intoArray(starts, i * STRIDE + q * LANES);
      reciprocal.mul(below).intoArray(ratios, i * STRIDE + q * LANES);
    }
  }

  private void invertDiagonal(int i, double[] weights, int first) {
    for (int q = 0; q < LogRule.GROUP; q++) {
      int at = i * STRIDE + q * LANES;
      DoubleVector ratio = fromArray(SPECIES, ratios, at);
      DoubleVector own =
          fromArray(SPECIES, starts, at).mul(broadcast(SPECIES, -weights[first + q]));
      ratio.mul(ratio).fma(fromArray(SPECIES, starts, at + STRIDE), own).intoArray(starts, at);
    }
  }

  private void addRow(int i, double[] row) {
    double[] r = ratios;
    int at = i * STRIDE;
    DoubleVector g0 = fromArray(SPECIES, starts, at);
    DoubleVector g1 = fromArray(SPECIES, starts, at + LANES);
    DoubleVector g2 = fromArray(SPECIES, starts, at + 2 * LANES);
    DoubleVector g3 = fromArray(SPECIES, starts, at + 3 * LANES);
    DoubleVector g4 = fromArray(SPECIES, starts, at + 4 * LANES);
    DoubleVector g5 = fromArray(SPECIES, starts, at + 5 * LANES);
    DoubleVector g6 = fromArray(SPECIES, starts, at + 6 * LANES);
    DoubleVector g7 = fromArray(SPECIES, starts, at + 7 * LANES);
    DoubleVector floor = broadcast(SPECIES, FLOOR);
    for (int j = i * LANES; j >= 0; j -= LANES) {
      DoubleVector sum = g0.add(g1).add(g2.add(g3)).add(g4.add(g5).add(g6.add(g7)));
      sum = sum.add(fromArray(SPECIES, row, j));
      at = Math.max(at - STRIDE, 0);
      g0 = g0.fma(fromArray(SPECIES, r, at), floor);
      g1 = g1.fma(fromArray(SPECIES, r, at + LANES), floor);
      g2 = g2.fma(fromArray(SPECIES, r, at + 2 * LANES), floor);
      g3 = g3.fma(fromArray(SPECIES, r, at + 3 * LANES), floor);
      g4 = g4.fma(fromArray(SPECIES, r, at + 4 * LANES), floor);
      g5 = g5.fma(fromArray(SPECIES, r, at + 5 * LANES), floor);
      g6 = g6.fma(fromArray(SPECIES, r, at + 6 * LANES), floor);
      g7 = g7.fma(fromArray(SPECIES, r, at + 7 * LANES), floor);
      sum.intoArray(row, j);
    }
  }
}
