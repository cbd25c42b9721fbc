package org.imagobci.core.geometry;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.Distances;
import org.imagobci.core.kernel.LogDet;
import org.imagobci.core.kernel.MatrixFunction;

/**
 * Geometry of symmetric positive definite matrices under the affine-invariant metric. Each method
 * allocates its result, changes no argument and may be called from any thread.
 */
public final class Spd {
  private Spd() {}

  /** δ(A, B) = ‖log(A^-1/2 B A^-1/2)‖. */
  public static double distance(DMatrixRMaj a, DMatrixRMaj b) {
    Distances distances = new Distances(a.numRows, 1);
    distances.setReference(0, a);
    double[] squared = new double[1];
    distances.squared(b, squared);
    return Math.sqrt(squared[0]);
  }

  /** J(A, B) = log det((A + B) / 2) − (log det A + log det B) / 2, a squared distance. */
  public static double logDetDivergence(DMatrixRMaj a, DMatrixRMaj b) {
    LogDet logDet = new LogDet(a.numRows);
    return logDet.of(arithmeticMean(List.of(a, b))) - (logDet.of(a) + logDet.of(b)) / 2;
  }

  /** A^1/2 (A^-1/2 B A^-1/2)^t A^1/2: A at t = 0, B at t = 1, and beyond them for other t. */
  public static DMatrixRMaj geodesic(DMatrixRMaj a, DMatrixRMaj b, double t) {
    return congruence(sqrt(a), power(congruence(inverseSqrt(a), b), t));
  }

  /** The matrix with the least sum of squared distances to the given ones. */
  public static DMatrixRMaj mean(List<DMatrixRMaj> matrices) {
    DMatrixRMaj mean = arithmeticMean(matrices);
    double step = 1;
    double last = Double.MAX_VALUE;
    for (int i = 0; i < 50 && last > 1e-8; i++) {
      DMatrixRMaj whitener = inverseSqrt(mean);
      DMatrixRMaj pull =
          arithmeticMean(matrices.stream().map(c -> log(congruence(whitener, c))).toList());
      double norm = NormOps_DDRM.normF(pull);
      step *= norm < last ? 1 : 0.5;
      last = norm;
      CommonOps_DDRM.scale(step, pull);
      mean = congruence(sqrt(mean), exp(pull));
    }
    return mean;
  }

  public static DMatrixRMaj arithmeticMean(List<DMatrixRMaj> matrices) {
    if (matrices.isEmpty()) {
      throw new IllegalArgumentException("the mean of no matrices");
    }
    DMatrixRMaj sum = matrices.get(0).createLike();
    for (DMatrixRMaj matrix : matrices) {
      CommonOps_DDRM.addEquals(sum, matrix);
    }
    CommonOps_DDRM.divide(sum, matrices.size());
    return sum;
  }

  public static DMatrixRMaj sqrt(DMatrixRMaj a) {
    return power(a, 0.5);
  }

  public static DMatrixRMaj inverseSqrt(DMatrixRMaj a) {
    return power(a, -0.5);
  }

  public static DMatrixRMaj inverse(DMatrixRMaj a) {
    return power(a, -1);
  }

  public static DMatrixRMaj power(DMatrixRMaj a, double exponent) {
    DMatrixRMaj out = a.createLike();
    new MatrixFunction(a.numRows).power(a, exponent, out);
    return out;
  }

  public static DMatrixRMaj log(DMatrixRMaj a) {
    DMatrixRMaj out = a.createLike();
    new MatrixFunction(a.numRows).log(a, out);
    return out;
  }

  /** The exponential of any symmetric matrix. */
  public static DMatrixRMaj exp(DMatrixRMaj symmetric) {
    DMatrixRMaj out = symmetric.createLike();
    new MatrixFunction(symmetric.numRows).exp(symmetric, out);
    return out;
  }

  /** The tangent at P that leads to X: P^1/2 log(P^-1/2 X P^-1/2) P^1/2. */
  public static DMatrixRMaj logMap(DMatrixRMaj at, DMatrixRMaj x) {
    return congruence(sqrt(at), log(congruence(inverseSqrt(at), x)));
  }

  /** Where the tangent V at P leads: P^1/2 exp(P^-1/2 V P^-1/2) P^1/2. */
  public static DMatrixRMaj expMap(DMatrixRMaj at, DMatrixRMaj tangent) {
    return congruence(sqrt(at), exp(congruence(inverseSqrt(at), tangent)));
  }

  /** T C Tᵀ for a symmetric C; T need not be square. */
  public static DMatrixRMaj congruence(DMatrixRMaj t, DMatrixRMaj c) {
    DMatrixRMaj out = new DMatrixRMaj(t.numRows, t.numRows);
    new Congruence(t.numRows, t.numCols).apply(t, c, out);
    return out;
  }

  /** (1 − share) C + share (tr C / n) I. */
  public static DMatrixRMaj shrink(DMatrixRMaj c, double share) {
    DMatrixRMaj out = c.createLike();
    CommonOps_DDRM.scale(1 - share, c, out);
    double ridge = share * CommonOps_DDRM.trace(c) / c.numRows;
    for (int i = 0; i < c.numRows; i++) {
      out.add(i, i, ridge);
    }
    return out;
  }
}
