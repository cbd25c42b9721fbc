package org.imagobci.core.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/**
 * log x ≈ constant − Σ weight / (x + node), within 1e-10 while |log x| ≤ reach. It is the rational
 * Gauss rule for log x = ∫ (x − 1) / (x (1 − y) + y) dy over (0, 1), exact at Zolotarev's points,
 * so the number of nodes grows only with the logarithm of the condition number.
 */
record LogRule(double reach, double constant, double[] nodes, double[] weights) {
  /** Nodes come in multiples of this. */
  static final int GROUP = 8;

  /** The integral is first made a sum, by the trapezoid rule in log(y / (1 − y)). */
  private static final int POINTS = 201;

  private static final double SPACING = 0.45;
  private static final LogRule[] RULES = {
    of(GROUP, 1.5), of(2 * GROUP, 4.1), of(3 * GROUP, 6.3), of(4 * GROUP, 8.4), of(5 * GROUP, 10.4)
  };

  /** The cheapest rule that reaches so far, or null if none does. */
  static @Nullable LogRule reaching(double reach) {
    for (LogRule rule : RULES) {
      if (reach <= rule.reach) {
        return rule;
      }
    }
    return null;
  }

  /** The nodes are the Ritz values of multiplication by y, on a rational Krylov space. */
  private static LogRule of(int count, double reach) {
    double[] y = new double[POINTS];
    Arrays.setAll(y, p -> 1 / (1 + Math.exp(SPACING * (POINTS / 2 - p))));
    double[] mass = new double[POINTS];
    Arrays.setAll(mass, p -> Math.sqrt(SPACING * y[p] * y[POINTS - 1 - p]));
    DMatrixRMaj basis = krylovBasis(count, reach, y, mass);
    DMatrixRMaj scaled = basis.copy();
    CommonOps_DDRM.multCols(scaled, y);
    EigenDecomposition_F64<DMatrixRMaj> ritz = DecompositionFactory_DDRM.eig(count, true, true);
    ritz.decompose(CommonOps_DDRM.multTransB(scaled, basis, null));
    double[] nodes = new double[count];
    double[] weights = new double[count];
    double constant = 0;
    for (int q = 0; q < count; q++) {
      double[] vector = CommonOps_DDRM.multTransA(ritz.getEigenVector(q), basis, null).data;
      // y and 1 − y are summed apart, because nodes crowd both ends.
      double at = 0;
      double rest = 0;
      double share = 0;
      for (int p = 0; p < POINTS; p++) {
        at += vector[p] * vector[p] * y[p];
        rest += vector[p] * vector[p] * y[POINTS - 1 - p];
        share += vector[p] * mass[p];
      }
      nodes[q] = at / rest;
      weights[q] = share * share / (rest * rest);
      constant += weights[q] / (1 + nodes[q]);
    }
    return new LogRule(reach, constant, nodes, weights);
  }

  /** Orthonormal rows that span mass / (x (1 − y) + y) for each of Zolotarev's points x. */
  private static DMatrixRMaj krylovBasis(int count, double reach, double[] y, double[] mass) {
    DMatrixRMaj basis = new DMatrixRMaj(count, POINTS);
    DMatrixRMaj next = DMatrixRMaj.wrap(POINTS, 1, mass.clone());
    double period = 2 * reach + Math.log(4);
    for (int j = 0; j < count; j++) {
      // Two terms of the series for Jacobi's dn.
      double u = (j + 0.5) * period / count;
      double x = Math.exp(reach) * (1 / Math.cosh(u) + 1 / Math.cosh(2 * period - u));
      for (int p = 0; p < POINTS; p++) {
        next.data[p] /= x * y[POINTS - 1 - p] + y[p];
      }
      for (int pass = 0; pass < 2; pass++) {
        CommonOps_DDRM.multAddTransA(-1, basis, CommonOps_DDRM.mult(basis, next, null), next);
      }
      NormOps_DDRM.normalizeF(next);
      System.arraycopy(next.data, 0, basis.data, j * POINTS, POINTS);
    }
    return basis;
  }
}
