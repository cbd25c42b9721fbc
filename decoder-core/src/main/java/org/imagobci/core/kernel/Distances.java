package org.imagobci.core.kernel;

import org.ejml.data.DMatrixRMaj;

/** Squared affine-invariant distances to several references. An instance serves one thread. */
public final class Distances {
  private final DMatrixRMaj[] whiteners;
  private final MatrixFunction function;
  private final Eigensolver solver;
  private final Congruence congruence;
  private final DMatrixRMaj work;
  private final DMatrixRMaj vectors;
  private final double[] values;

  public Distances(int size, int count) {
    whiteners = new DMatrixRMaj[count];
    for (int k = 0; k < count; k++) {
      whiteners[k] = new DMatrixRMaj(size, size);
    }
    function = new MatrixFunction(size);
    solver = new Eigensolver(size);
    congruence = new Congruence(size, size);
    work = new DMatrixRMaj(size, size);
    vectors = new DMatrixRMaj(size, size);
    values = new double[size];
  }

  public void setReference(int index, DMatrixRMaj prototype) {
    function.power(prototype, -0.5, whiteners[index]);
  }

  /** From now on measures T C Tᵀ against the prototype. T is square. */
  public void setReference(int index, DMatrixRMaj prototype, DMatrixRMaj transform) {
    function.power(prototype, -0.5, work);
    Products.multiply(work, transform, whiteners[index]);
  }

  /** out(k) = Σ log² λ(P(k)⁻¹ C). */
  public void squared(DMatrixRMaj c, double[] out) {
    for (int k = 0; k < whiteners.length; k++) {
      congruence.apply(whiteners[k], c, work);
      solver.decompose(work, values, vectors);
      out[k] = 0;
      for (double value : values) {
        double log = Math.log(value);
        out[k] += log * log;
      }
    }
  }
}
