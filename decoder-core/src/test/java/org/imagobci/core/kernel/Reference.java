package org.imagobci.core.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Properties;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Inputs for tests, and the answers of EJML, pyRiemann and SciPy. */
public final class Reference {
  private Reference() {}

  /** A line of the file that {@code reference_values.py} writes. */
  public static double[] stored(String name) {
    try (InputStream in = Reference.class.getResourceAsStream("/reference.properties")) {
      Properties values = new Properties();
      values.load(in);
      return Arrays.stream(values.getProperty(name).split(" "))
          .mapToDouble(Double::parseDouble)
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A positive definite matrix with exactly that condition number, and eigenvalues around 1. */
  public static DMatrixRMaj spd(int n, double condition, Random random) {
    double[] values = new double[n];
    Arrays.setAll(values, i -> Math.pow(condition, (i < 2 ? i : random.nextDouble()) - 0.5));
    return congruence(RandomMatrices_DDRM.orthogonal(n, n, random), CommonOps_DDRM.diag(values));
  }

  public static DMatrixRMaj congruence(DMatrixRMaj t, DMatrixRMaj c) {
    DMatrixRMaj out = CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(t, c, null), t, null);
    CommonOps_DDRM.symmLowerToFull(out);
    return out;
  }

  public static DMatrixRMaj function(DMatrixRMaj a, DoubleUnaryOperator f) {
    int n = a.numRows;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, true, true);
    assertTrue(eigen.decompose(a.copy()));
    DMatrixRMaj columns = new DMatrixRMaj(n, n);
    double[] values = new double[n];
    for (int i = 0; i < n; i++) {
      values[i] = f.applyAsDouble(eigen.getEigenvalue(i).real);
      CommonOps_DDRM.insert(eigen.getEigenVector(i), columns, 0, i);
    }
    return congruence(columns, CommonOps_DDRM.diag(values));
  }

  public static double squaredDistance(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj whitened = congruence(function(a, x -> 1 / Math.sqrt(x)), b);
    return CommonOps_DDRM.trace(function(whitened, x -> Math.log(x) * Math.log(x)));
  }

  /** Entries agree within the tolerance, relative to the largest if that is above 1. */
  public static void assertClose(DMatrixRMaj expected, DMatrixRMaj actual, double tolerance) {
    double allowed = tolerance * Math.max(1, CommonOps_DDRM.elementMaxAbs(expected));
    assertEquals(expected.numRows, actual.numRows);
    assertEquals(expected.numCols, actual.numCols);
    for (int i = 0; i < expected.getNumElements(); i++) {
      assertEquals(expected.get(i), actual.get(i), allowed, () -> "at size " + expected.numRows);
    }
  }
}
