package org.imagobci.core.project;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * Minimises a function of a matrix V with orthonormal rows, by Cayley steps of Barzilai–Borwein
 * length with backtracking: the method of Wen and Yin that the DPLM paper uses.
 */
final class StiefelDescent {
  /** What is minimised. */
  interface Objective {
    /** Returns the value at V and writes its Euclidean gradient. */
    double at(DMatrixRMaj v, DMatrixRMaj gradient);
  }

  private static final int MOST_EVALUATIONS = 40;

  /** The first step turns V by about this many radians. */
  private static final double FIRST_TURN = 0.3;

  /** The search ends when the gradient has fallen to this share of its first length. */
  private static final double TOLERANCE = 0.05;

  /**
   * @param slope the part of the gradient G that keeps the rows orthonormal: G − V Gᵀ V
   */
  private record Point(DMatrixRMaj v, double value, DMatrixRMaj slope) {
    static Point of(Objective objective, DMatrixRMaj v) {
      DMatrixRMaj slope = v.createLike();
      double value = objective.at(v, slope);
      CommonOps_DDRM.multAdd(-1, CommonOps_DDRM.multTransB(v, slope, null), v, slope);
      return new Point(v, value, slope);
    }

    double steepness() {
      return NormOps_DDRM.normF(slope);
    }
  }

  private StiefelDescent() {}

  static DMatrixRMaj minimise(Objective objective, DMatrixRMaj start) {
    Point point = Point.of(objective, start);
    double enough = Math.max(TOLERANCE * point.steepness(), 1e-9);
    double length = FIRST_TURN / point.steepness();
    for (int i = 1; i < MOST_EVALUATIONS && point.steepness() > enough; i++) {
      Point next = Point.of(objective, cayley(point, length));
      if (next.value < point.value) {
        DMatrixRMaj moved = CommonOps_DDRM.subtract(next.v, point.v, null);
        DMatrixRMaj bent = CommonOps_DDRM.subtract(next.slope, point.slope, null);
        double secant =
            Math.abs(VectorVectorMult_DDRM.innerProd(moved, bent))
                / VectorVectorMult_DDRM.innerProd(bent, bent);
        length = secant > 0 && Double.isFinite(secant) ? secant : length;
        point = next;
      } else {
        length /= 4;
      }
    }
    return point.v;
  }

  /** V ← V (I + tA/2) (I − tA/2)⁻¹, with the skew matrix A = GᵀV − VᵀG. */
  private static DMatrixRMaj cayley(Point point, double length) {
    DMatrixRMaj forward = CommonOps_DDRM.identity(point.v.numCols);
    CommonOps_DDRM.multAddTransA(length / 2, point.slope, point.v, forward);
    CommonOps_DDRM.multAddTransA(-length / 2, point.v, point.slope, forward);
    DMatrixRMaj backward = CommonOps_DDRM.transpose(forward, null);
    CommonOps_DDRM.invert(backward);
    return CommonOps_DDRM.mult(CommonOps_DDRM.mult(point.v, forward, null), backward, null);
  }
}
