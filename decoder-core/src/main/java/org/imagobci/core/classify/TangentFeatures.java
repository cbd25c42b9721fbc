package org.imagobci.core.classify;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.geometry.TangentSpace;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.MatrixFunction;
import org.imagobci.core.kernel.Products;

/**
 * Maps a window to one vector: for each view in turn, the upper triangle of log(R^-1/2 C R^-1/2),
 * times √2 off the diagonal. It owns its workspace, so it serves one thread.
 */
public final class TangentFeatures {
  private final DMatrixRMaj[] references;
  private final DMatrixRMaj[] whiteners;
  private final DMatrixRMaj[] transported;
  private final DMatrixRMaj[] whitened;
  private final DMatrixRMaj[] logarithms;
  private final Congruence congruence;
  private final MatrixFunction function;
  private final int perView;

  /**
   * @param references the tangent point R of each view, all of one size
   */
  public TangentFeatures(DMatrixRMaj[] references) {
    if (Arrays.stream(references).mapToInt(r -> r.numRows).distinct().count() != 1) {
      throw new IllegalArgumentException("tangent features need references of one size");
    }
    int size = references[0].numRows;
    this.references = copies(references);
    whiteners = Arrays.stream(references).map(Spd::inverseSqrt).toArray(DMatrixRMaj[]::new);
    transported = copies(whiteners);
    whitened = copies(whiteners);
    logarithms = copies(whiteners);
    congruence = new Congruence(size, size);
    function = new MatrixFunction(size);
    perView = TangentSpace.size(size);
  }

  /** The length of the vector. */
  public int size() {
    return perView * references.length;
  }

  /** Copies of the tangent points. */
  public DMatrixRMaj[] references() {
    return copies(references);
  }

  /** Writes the first {@link #size} values of {@code out}. Allocates nothing. */
  public void extract(DMatrixRMaj[] window, double[] out) {
    for (int view = 0; view < references.length; view++) {
      congruence.apply(transported[view], window[view], whitened[view]);
    }
    function.logAll(whitened, logarithms);
    for (int view = 0; view < references.length; view++) {
      TangentSpace.pack(logarithms[view], out, view * perView);
    }
  }

  /** As {@link Classifier#transport}. */
  public void transport(int view, DMatrixRMaj transform) {
    if (view < references.length) {
      Products.multiply(whiteners[view], transform, transported[view]);
    }
  }

  /** The same mapping with its own workspace, without the transport. */
  public TangentFeatures copy() {
    return new TangentFeatures(references);
  }

  private static DMatrixRMaj[] copies(DMatrixRMaj[] matrices) {
    return Arrays.stream(matrices).map(DMatrixRMaj::copy).toArray(DMatrixRMaj[]::new);
  }
}
