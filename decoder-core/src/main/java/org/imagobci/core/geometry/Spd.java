package org.imagobci.core.geometry;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.kernel.Cholesky;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.Eigensolver;
import org.imagobci.core.kernel.LogDet;
import org.imagobci.core.kernel.MatrixFunction;

/**
 * Geometry of symmetric positive definite matrices under the affine-invariant metric. Each method
 * allocates its result, changes no argument and may be called from any thread.
 */
public final class Spd {
  private static final double MEAN_TOLERANCE = 1e-8;

  private Spd() {}

  /** δ(A, B) = ‖log(A^-1/2 B A^-1/2)‖. */
  public static double distance(DMatrixRMaj a, DMatrixRMaj b) {
    double[] values = new double[a.numRows];
    new Eigensolver(a.numRows).values(Frame.at(a).enter(b), values);
    double sum = 0;
    for (double value : values) {
      sum += Math.log(value) * Math.log(value);
    }
    return Math.sqrt(sum);
  }

  /** J(A, B) = log det((A + B) / 2) − (log det A + log det B) / 2, a squared distance. */
  public static double logDetDivergence(DMatrixRMaj a, DMatrixRMaj b) {
    LogDet logDet = new LogDet(a.numRows);
    return logDet.of(arithmeticMean(List.of(a, b))) - (logDet.of(a) + logDet.of(b)) / 2;
  }

  /** A^1/2 (A^-1/2 B A^-1/2)^t A^1/2: A at t = 0, B at t = 1, and beyond them for other t. */
  public static DMatrixRMaj geodesic(DMatrixRMaj a, DMatrixRMaj b, double t) {
    Frame frame = Frame.at(a);
    return frame.leave(power(frame.enter(b), t));
  }

  /** The matrix with the least sum of squared distances to the given ones. */
  public static DMatrixRMaj mean(List<DMatrixRMaj> matrices) {
    return mean(matrices, MEAN_TOLERANCE);
  }

  /** The same, to within this Riemannian distance; a looser one takes fewer passes. */
  public static DMatrixRMaj mean(List<DMatrixRMaj> matrices, double tolerance) {
    return new KarcherMean(matrices, tolerance).from(arithmeticMean(matrices));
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

  /** The logarithm of T C Tᵀ for each C; several times as fast as one by one. */
  public static List<DMatrixRMaj> logAll(DMatrixRMaj t, List<DMatrixRMaj> matrices) {
    List<DMatrixRMaj> logs = new ArrayList<>(matrices.size());
    new WhitenedLogs(t.numRows, t.numCols).forEach(t, matrices, log -> logs.add(log.copy()));
    return logs;
  }

  /** The exponential of any symmetric matrix. */
  public static DMatrixRMaj exp(DMatrixRMaj symmetric) {
    DMatrixRMaj out = symmetric.createLike();
    new MatrixFunction(symmetric.numRows).exp(symmetric, out);
    return out;
  }

  /** The tangent at P that leads to X: P^1/2 log(P^-1/2 X P^-1/2) P^1/2. */
  public static DMatrixRMaj logMap(DMatrixRMaj at, DMatrixRMaj x) {
    Frame frame = Frame.at(at);
    return frame.leave(log(frame.enter(x)));
  }

  /** Where the tangent V at P leads: P^1/2 exp(P^-1/2 V P^-1/2) P^1/2. */
  public static DMatrixRMaj expMap(DMatrixRMaj at, DMatrixRMaj tangent) {
    Frame frame = Frame.at(at);
    return frame.leave(exp(frame.enter(tangent)));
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

  /** Coordinates in which a matrix A = F Fᵀ is I. Any such F gives the same geometry. */
  private record Frame(DMatrixRMaj factor, DMatrixRMaj whitener) {
    /** Cholesky's factor is the cheapest; the root also serves a matrix that is barely singular. */
    static Frame at(DMatrixRMaj a) {
      Cholesky cholesky = new Cholesky(a.numRows);
      cholesky.decompose(a);
      if (Double.isNaN(cholesky.logDeterminant())) {
        return new Frame(sqrt(a), inverseSqrt(a));
      }
      Frame frame = new Frame(a.createLike(), a.createLike());
      cholesky.factor(frame.factor);
      cholesky.inverseFactor(frame.whitener);
      return frame;
    }

    DMatrixRMaj enter(DMatrixRMaj x) {
      return congruence(whitener, x);
    }

    DMatrixRMaj leave(DMatrixRMaj x) {
      return congruence(factor, x);
    }
  }
}
