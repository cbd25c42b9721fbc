package org.imagobci.core.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.MatrixFunction;

/** log(T C Tᵀ) for many C, handed to the kernels in batches. An instance serves one thread. */
final class WhitenedLogs {
  /** Fills the widest vector. */
  private static final int BATCH = 8;

  private final Congruence congruence;
  private final MatrixFunction function;
  private final DMatrixRMaj[] batch = new DMatrixRMaj[BATCH];

  WhitenedLogs(int rows, int columns) {
    congruence = new Congruence(rows, columns);
    function = new MatrixFunction(rows);
    Arrays.setAll(batch, k -> new DMatrixRMaj(rows, rows));
  }

  /** Hands over the logarithms in order, in matrices that are reused. */
  void forEach(DMatrixRMaj t, List<DMatrixRMaj> matrices, Consumer<DMatrixRMaj> action) {
    for (int first = 0; first < matrices.size(); first += BATCH) {
      int count = Math.min(BATCH, matrices.size() - first);
      for (int k = 0; k < count; k++) {
        congruence.apply(t, matrices.get(first + k), batch[k]);
      }
      function.logAll(batch, count, batch);
      for (int k = 0; k < count; k++) {
        action.accept(batch[k]);
      }
    }
  }
}
