package org.imagobci.core.classify.paper;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.MatrixVectorMult_DDRM;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.classify.TangentFeatures;
import org.imagobci.core.geometry.TangentSpace;
import org.imagobci.core.kernel.MatrixFunction;

/**
 * The filter of FgMDM. It keeps only the part of the first view's tangent vector s that tells the
 * classes apart, and gives the next step the matrix exp(BᵀB s).
 */
public final class GeodesicFilter implements Classifier {
  static final String KIND = "geodesic-filter";

  private final TangentFeatures tangent;
  private final DMatrixRMaj basis;
  private final Classifier inner;
  private final MatrixFunction function;
  private final DMatrixRMaj vector;
  private final DMatrixRMaj coordinates;
  private final DMatrixRMaj[] filtered;

  /**
   * @param reference the tangent point
   * @param basis B, with orthonormal rows
   * @param inner sees matrices that are whitened by the reference
   */
  public GeodesicFilter(DMatrixRMaj reference, DMatrixRMaj basis, Classifier inner) {
    int size = reference.numRows;
    if (basis.numCols != TangentSpace.size(size)) {
      throw new IllegalArgumentException("the filter does not fit its tangent point");
    }
    tangent = new TangentFeatures(new DMatrixRMaj[] {reference});
    this.basis = basis.copy();
    this.inner = inner;
    function = new MatrixFunction(size);
    vector = new DMatrixRMaj(basis.numCols, 1);
    coordinates = new DMatrixRMaj(basis.numRows, 1);
    filtered = new DMatrixRMaj[] {new DMatrixRMaj(size, size)};
  }

  static GeodesicFilter restore(Parameters stored, Classifier inner) {
    return new GeodesicFilter(stored.array("reference"), stored.array("basis"), inner);
  }

  @Override
  public int classes() {
    return inner.classes();
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    inner.score(filter(window), scores);
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    tangent.transport(view, transform);
  }

  @Override
  public boolean learns() {
    return inner.learns();
  }

  @Override
  public void learn(DMatrixRMaj[] trial, int label) {
    inner.learn(filter(trial), label);
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(KIND)
        .with("reference", tangent.references()[0])
        .with("basis", basis)
        .withPart(inner.parameters());
  }

  @Override
  public Classifier copy() {
    return new GeodesicFilter(tangent.references()[0], basis, inner.copy());
  }

  private DMatrixRMaj[] filter(DMatrixRMaj[] window) {
    tangent.extract(window, vector.data);
    MatrixVectorMult_DDRM.mult(basis, vector, coordinates);
    MatrixVectorMult_DDRM.multTransA_reorder(basis, coordinates, vector);
    TangentSpace.unpack(vector.data, 0, filtered[0]);
    function.exp(filtered[0], filtered[0]);
    return filtered;
  }
}
