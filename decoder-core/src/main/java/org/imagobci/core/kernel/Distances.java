package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Squared affine-invariant distances from a matrix to several references, each in a vector lane of
 * its own. A result is good to about 1e-10, absolutely, and is NaN unless both matrices are
 * positive definite. An instance serves one thread.
 */
public final class Distances {
  private final int size;
  private final int count;
  private final int lanes;
  private final @Nullable Batch batch;

  /** For each batch of references, the triangular W with Wᵀ W = P⁻¹, lanes interleaved. */
  private final double[][][] whiteners;

  private final Cholesky cholesky;
  private final Congruence congruence;
  private final Tridiagonal reduced;
  private final LogSpectrum spectrum;
  private final DMatrixRMaj factor;
  private final DMatrixRMaj work;

  public Distances(int size, int count) {
    this.size = size;
    this.count = count;
    batch = Simd.LOOPS.batch(size);
    lanes = Simd.LOOPS.lanes();
    whiteners = new double[(count + lanes - 1) / lanes][][];
    for (int b = 0; b < whiteners.length; b++) {
      whiteners[b] = Batch.triangle(size, lanes);
    }
    cholesky = new Cholesky(size);
    congruence = new Congruence(size, size);
    reduced = new Tridiagonal(size);
    spectrum = new LogSpectrum(size);
    work = new DMatrixRMaj(size, size);
    // Spare lanes measure against I: zeros would make them slow with subnormal numbers.
    factor = CommonOps_DDRM.identity(size);
    for (int index = 0; index < whiteners.length * lanes; index++) {
      store(index);
    }
  }

  public void setReference(int index, DMatrixRMaj prototype) {
    cholesky.decompose(prototype);
    cholesky.inverseFactor(factor);
    store(index);
  }

  /** From now on measures T C Tᵀ against the prototype. T is square and invertible. */
  public void setReference(int index, DMatrixRMaj prototype, DMatrixRMaj transform) {
    Shapes.require(transform, size, size);
    cholesky.decompose(prototype);
    cholesky.inverseFactor(factor);
    Products.multiply(factor, transform, work);
    // G = Tᵀ P⁻¹ T. With J the reversal and J G J = L Lᵀ, W = J Lᵀ J is lower and has Wᵀ W = G.
    Products.lowerGram(work, factor);
    int last = size * size - 1;
    for (int at = 0; at <= last; at++) {
      work.data[at] = factor.data[last - at];
    }
    cholesky.decompose(work);
    cholesky.factor(work);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        factor.data[i * size + j] = work.data[last - j * size - i];
      }
    }
    store(index);
  }

  /** out(k) = Σ log² λ(P(k)⁻¹ C). */
  public void squared(DMatrixRMaj c, double[] out) {
    Shapes.require(c, size, size);
    for (int first = 0; first < count; first += lanes) {
      int used = Math.min(lanes, count - first);
      if (batch == null) {
        out[first] = alone(first, c);
        continue;
      }
      batch.whiten(whiteners[first / lanes], c);
      batch.reduce(false);
      for (int lane = 0; lane < used; lane++) {
        double squared = spectrum.sumOfSquares(batch.diagonal(), batch.beside(), lane, lanes);
        // A batch does not rescale, so a matrix that far away is measured again.
        out[first + lane] =
            squared < Batch.MAX_LOG * Batch.MAX_LOG ? squared : alone(first + lane, c);
      }
    }
  }

  private double alone(int index, DMatrixRMaj c) {
    double[][] rows = whiteners[index / lanes];
    int lane = index % lanes;
    factor.zero();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        factor.data[i * size + j] = rows[i][j * lanes + lane];
      }
    }
    congruence.apply(factor, c, work);
    reduced.reduce(work);
    return spectrum.sumOfSquares(reduced.diagonal, reduced.beside, 0, 1);
  }

  private void store(int index) {
    Batch.put(factor, whiteners[index / lanes], index % lanes, lanes);
  }
}
