package org.imagobci.core.geometry;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.imagobci.core.kernel.Products;

/**
 * The Riemannian mean, by gradient descent with Barzilai and Borwein's step. The estimate is held
 * as a whitener W, with mean (Wᵀ W)⁻¹. Multiplying W by exp(−step G / 2) follows the geodesic and
 * carries the coordinates along in parallel, so successive gradients compare entry by entry.
 */
final class KarcherMean {
  private static final int MAX_STEPS = 100;

  /** Steps without a smaller gradient, after which rounding is taken to have set the limit. */
  private static final int PATIENCE = 6;

  private final List<DMatrixRMaj> matrices;

  /** The gradient's norm bounds the distance that is left to the mean. */
  private final double tolerance;

  KarcherMean(List<DMatrixRMaj> matrices, double tolerance) {
    this.tolerance = tolerance;
    this.matrices = matrices;
  }

  DMatrixRMaj from(DMatrixRMaj start) {
    WhitenedLogs logs = new WhitenedLogs(start.numRows, start.numRows);
    DMatrixRMaj whitener = Spd.inverseSqrt(start);
    DMatrixRMaj best = whitener;
    double least = Double.POSITIVE_INFINITY;
    DMatrixRMaj last = start.createLike();
    double step = 1;
    for (int i = 0, stalled = 0; i < MAX_STEPS && stalled < PATIENCE && least > tolerance; i++) {
      // G = mean of log(W C Wᵀ)
      DMatrixRMaj pull = start.createLike();
      logs.forEach(whitener, matrices, log -> CommonOps_DDRM.addEquals(pull, log));
      CommonOps_DDRM.divide(pull, matrices.size());
      double norm = NormOps_DDRM.fastNormF(pull);
      step = i == 0 ? 1 : nextStep(step, last, pull);
      last = pull;
      whitener = moved(whitener, pull, step);
      stalled++;
      if (norm < least) {
        best = whitener;
        least = norm;
        stalled = 0;
      }
    }
    DMatrixRMaj factor = start.createLike();
    return CommonOps_DDRM.invert(best, factor)
        ? Spd.congruence(factor, CommonOps_DDRM.identity(start.numRows))
        : start;
  }

  /** sᵀy / yᵀy. The cost's curvature is at least 1, so no step need be longer than that. */
  private static double nextStep(double step, DMatrixRMaj last, DMatrixRMaj pull) {
    DMatrixRMaj change = CommonOps_DDRM.subtract(last, pull, null);
    double next =
        step
            * VectorVectorMult_DDRM.innerProd(last, change)
            / VectorVectorMult_DDRM.innerProd(change, change);
    return next > 0 ? Math.min(1, next) : step / 2;
  }

  private static DMatrixRMaj moved(DMatrixRMaj whitener, DMatrixRMaj pull, double step) {
    DMatrixRMaj exponent = pull.createLike();
    CommonOps_DDRM.scale(-step / 2, pull, exponent);
    DMatrixRMaj moved = whitener.createLike();
    Products.multiply(Spd.exp(exponent), whitener, moved);
    return moved;
  }
}
