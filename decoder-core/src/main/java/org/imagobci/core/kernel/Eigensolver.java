package org.imagobci.core.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.TridiagonalDecompositionHouseholder_DDRM;

/** A = Vᵀ diag(λ) V for a symmetric A. An instance serves one thread. */
public final class Eigensolver {
  private final int size;
  private final TridiagonalDecompositionHouseholder_DDRM reduction =
      new TridiagonalDecompositionHouseholder_DDRM();
  private final SymmetricQrAlgorithm_DDRM iteration = new SymmetricQrAlgorithm_DDRM();
  private final DMatrixRMaj work;
  private final double[] diagonal;
  private final double[] off;

  public Eigensolver(int size) {
    this.size = size;
    work = new DMatrixRMaj(size, size);
    diagonal = new double[size];
    off = new double[size];
  }

  /** Writes the eigenvalues in no order and the eigenvectors as rows; NaN if A is not finite. */
  public void decompose(DMatrixRMaj a, double[] values, DMatrixRMaj vectors) {
    Arrays.fill(values, 0, size, Double.NaN);
    if (MatrixFeatures_DDRM.hasUncountable(a)) {
      CommonOps_DDRM.fill(vectors, Double.NaN);
      return;
    }
    work.setTo(a);
    reduction.decompose(work);
    reduction.getDiagonal(diagonal, off);
    reduction.getQ(vectors, true);
    iteration.setQ(vectors);
    iteration.setFastEigenvalues(false);
    if (iteration.process(size, diagonal, off)) {
      for (int i = 0; i < size; i++) {
        values[i] = iteration.getEigenvalue(i);
      }
    }
  }
}
