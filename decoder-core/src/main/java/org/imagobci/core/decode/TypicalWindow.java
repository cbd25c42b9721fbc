package org.imagobci.core.decode;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.MatrixFunction;

/** A running mean of windows, which a model should score about as it scores them on average. */
final class TypicalWindow {
  /** Of a few, a lesson that held one would move their score more than that of windows to come. */
  private static final int MEMORY = 64;

  private final DMatrixRMaj[] mean;
  private final boolean geodesic;
  private final MatrixFunction function;
  private final Congruence congruence;
  private final DMatrixRMaj root;
  private final DMatrixRMaj whitened;
  private final DMatrixRMaj step;
  private int count;

  /**
   * @param learns whether the readout changes. The plain mean, which is cheaper, lies off the
   *     windows' centre in the tangent space, and a new readout would weigh that offset anew.
   */
  TypicalWindow(Model model, boolean learns) {
    int channels = model.montage().size();
    mean = new DMatrixRMaj[model.layout().views().size()];
    Arrays.setAll(mean, view -> new DMatrixRMaj(channels, channels));
    geodesic = learns;
    int size = learns ? channels : 1;
    function = new MatrixFunction(size);
    congruence = new Congruence(size, size);
    root = new DMatrixRMaj(size, size);
    whitened = root.createLike();
    step = root.createLike();
  }

  void add(DMatrixRMaj[] window) {
    count = Math.min(count + 1, MEMORY);
    double weight = 1.0 / count;
    for (int view = 0; view < mean.length; view++) {
      if (count == 1) {
        mean[view].setTo(window[view]);
      } else if (geodesic) {
        stepTowards(mean[view], window[view], weight);
      } else {
        CommonOps_DDRM.add(1 - weight, mean[view], weight, window[view], mean[view]);
      }
    }
  }

  void clear() {
    count = 0;
  }

  boolean known() {
    return count > 0;
  }

  /** The matrices are reused. */
  DMatrixRMaj[] window() {
    return mean;
  }

  /** M ← M^1/2 (M^-1/2 C M^-1/2)^w M^1/2. */
  private void stepTowards(DMatrixRMaj running, DMatrixRMaj covariance, double weight) {
    function.power(running, -0.5, root);
    congruence.apply(root, covariance, whitened);
    function.power(whitened, weight, step);
    function.power(running, 0.5, root);
    if (!MatrixFeatures_DDRM.hasUncountable(step)) {
      congruence.apply(root, step, running);
    }
  }
}
