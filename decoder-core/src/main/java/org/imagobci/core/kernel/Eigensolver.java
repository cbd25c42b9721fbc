package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;

/**
 * A = Vᵀ diag(λ) V for a symmetric A. The eigenvalues come in no order, and are NaN if A is not
 * finite. An instance serves one thread.
 */
public final class Eigensolver {
  private final int size;
  private final Tridiagonal reduced;
  private final double[][] basis;

  public Eigensolver(int size) {
    this.size = size;
    reduced = new Tridiagonal(size);
    basis = Loops.rows(size, size);
  }

  /** Writes the eigenvalues alone, which is cheaper. */
  public void values(DMatrixRMaj a, double[] values) {
    reduced.reduce(a);
    ImplicitQl.solve(reduced.diagonal, reduced.beside, null);
    System.arraycopy(reduced.diagonal, 0, values, 0, size);
  }

  /** Writes the eigenvalues, and the eigenvectors as rows. */
  public void decompose(DMatrixRMaj a, double[] values, DMatrixRMaj vectors) {
    reduced.reduce(a);
    reduced.basis(basis);
    ImplicitQl.solve(reduced.diagonal, reduced.beside, basis);
    System.arraycopy(reduced.diagonal, 0, values, 0, size);
    vectors.reshape(size, size);
    for (int i = 0; i < size; i++) {
      System.arraycopy(basis[i], 0, vectors.data, i * size, size);
    }
  }
}
