package org.imagobci.core.command;

import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Tells imagery from rest: a logistic function of the log power behind a few spatial filters.
 *
 * @param filters for each of a window's first views, one filter a row
 * @param weights one for each filter, in order
 */
public record IdleState(List<DMatrixRMaj> filters, double[] weights, double bias) {
  /** Knows nothing of rest, and takes every window for imagery. */
  public static final IdleState UNKNOWN = new IdleState(List.of(), new double[0], 40);

  public IdleState {
    filters = List.copyOf(filters);
    if (weights.length != filters.stream().mapToInt(each -> each.numRows).sum()) {
      throw new IllegalArgumentException("the idle state needs one weight a filter");
    }
  }
}
