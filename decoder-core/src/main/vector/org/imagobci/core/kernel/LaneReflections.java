package org.imagobci.core.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.imagobci.core.kernel.VectorLoops.LANES;
import static org.imagobci.core.kernel.VectorLoops.SPECIES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Applies a series of reflections H = I − τ u uᵀ to both sides of a symmetric matrix in each lane.
 * H A H = A + u wᵀ + w uᵀ, where w needs A u; so each pass over the lower triangle finishes the
 * last reflection and multiplies by the next u, and the matrix is read once a step.
 */
final class LaneReflections {
  private final double[][] rows;
  private final double[] none;
  private final double[] product;

  /** The u and w that are still to be added; both are zero beyond the block they belong to. */
  private double[] pendingU;

  private final double[] pendingW;

  LaneReflections(double[][] rows) {
    this.rows = rows;
    none = new double[(rows.length + 2) * LANES];
    product = none.clone();
    pendingW = none.clone();
    pendingU = none;
  }

  /** Starts on new matrices. Rows go in pairs, which need the entry that they share twice. */
  void begin() {
    pendingU = none;
    Arrays.fill(pendingW, 0);
    for (int i = 0; i + 1 < rows.length; i += 2) {
      System.arraycopy(rows[i + 1], i * LANES, rows[i], (i + 1) * LANES, LANES);
    }
  }

  /** Writes row m as it now stands, up to the diagonal. */
  void currentRow(int m, double[] out) {
    double[] row = rows[m], v = pendingU, w = pendingW;
    int end = m * LANES;
    DoubleVector vm = fromArray(SPECIES, v, end), wm = fromArray(SPECIES, w, end);
    for (int j = 0; j <= end; j += LANES) {
      DoubleVector sum = fromArray(SPECIES, w, j).fma(vm, fromArray(SPECIES, row, j));
      fromArray(SPECIES, v, j).fma(wm, sum).intoArray(out, j);
    }
  }

  /** Reflects the leading m by m block. Entries m and m + 1 of u are zero. */
  void reflect(int m, double[] u, double[] taus) {
    for (int i = 0; i < m; i += 2) {
      pass(i, u);
    }
    prepare(m, u, taus);
    pendingU = u;
  }

  /** Adds what is pending to the leading m by m block. */
  void finish(int m) {
    for (int i = 0; i < m; i += 2) {
      pass(i, none);
    }
  }

  /** Brings rows i and i + 1 up to date, and adds their part of A u. */
  private void pass(int i, double[] u) {
    double[] upper = rows[i], lower = rows[i + 1], v = pendingU, w = pendingW, p = product;
    int at = i * LANES, below = at + LANES;
    DoubleVector v0 = fromArray(SPECIES, v, at), v1 = fromArray(SPECIES, v, below);
    DoubleVector w0 = fromArray(SPECIES, w, at), w1 = fromArray(SPECIES, w, below);
    DoubleVector u0 = fromArray(SPECIES, u, at), u1 = fromArray(SPECIES, u, below);
    DoubleVector sum0 = zero(SPECIES), sum1 = sum0;
    for (int j = 0; j <= below; j += LANES) {
      DoubleVector x = fromArray(SPECIES, w, j);
      DoubleVector a0 = x.fma(v0, fromArray(SPECIES, upper, j));
      DoubleVector a1 = x.fma(v1, fromArray(SPECIES, lower, j));
      x = fromArray(SPECIES, v, j);
      a0 = x.fma(w0, a0);
      a1 = x.fma(w1, a1);
      x = fromArray(SPECIES, u, j);
      sum0 = a0.fma(x, sum0);
      sum1 = a1.fma(x, sum1);
      DoubleVector column = a1.fma(u1, a0.fma(u0, fromArray(SPECIES, p, j)));
      a0.intoArray(upper, j);
      a1.intoArray(lower, j);
      column.intoArray(p, j);
    }
    // These two entries start here, so what the loop added to them is dropped.
    sum0.intoArray(p, at);
    sum1.intoArray(p, below);
  }

  /** w = τ ((τ uᵀ A u / 2) u − A u). */
  private void prepare(int m, double[] u, double[] taus) {
    double[] p = product, w = pendingW;
    int end = m * LANES;
    DoubleVector along = zero(SPECIES);
    for (int j = 0; j < end; j += LANES) {
      along = along.add(fromArray(SPECIES, u, j).mul(fromArray(SPECIES, p, j)));
    }
    DoubleVector tau = fromArray(SPECIES, taus, end);
    along = along.mul(tau.mul(broadcast(SPECIES, 0.5)));
    for (int j = 0; j < end; j += LANES) {
      fromArray(SPECIES, u, j).mul(along).sub(fromArray(SPECIES, p, j)).mul(tau).intoArray(w, j);
    }
  }
}
