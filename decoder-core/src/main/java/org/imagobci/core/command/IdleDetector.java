package org.imagobci.core.command;

import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.kernel.Products;

/** Applies an {@link IdleState} to windows, under recentring and without allocating. */
public final class IdleDetector {
  private final IdleState state;
  private final DMatrixRMaj[] filters;
  private final DMatrixRMaj[] filtered;
  private final double[] logPowers;

  public IdleDetector(IdleState state) {
    this.state = state;
    filters = state.filters().stream().map(DMatrixRMaj::copy).toArray(DMatrixRMaj[]::new);
    filtered = state.filters().stream().map(DMatrixRMaj::copy).toArray(DMatrixRMaj[]::new);
    logPowers = new double[state.weights().length];
  }

  /** From now on treats the view's covariance C as T C Tᵀ. */
  public void transport(int view, DMatrixRMaj transform) {
    if (view < filters.length) {
      Products.multiply(state.filters().get(view), transform, filters[view]);
    }
  }

  /** The probability that the window holds imagery. */
  public double activity(DMatrixRMaj[] window) {
    double logOdds = logOdds(window);
    return Double.isNaN(logOdds) ? 0 : 1 / (1 + Math.exp(-logOdds));
  }

  /** The log odds of imagery against rest, or NaN if the window has no power. */
  public double logOdds(DMatrixRMaj[] window) {
    double[] features = logPowers(window);
    double logit = state.bias();
    for (int i = 0; i < features.length; i++) {
      logit += state.weights()[i] * features[i];
    }
    return Double.isFinite(logit) ? logit : Double.NaN;
  }

  /** log(f C fᵀ) for each filter f. The array is reused. */
  public double[] logPowers(DMatrixRMaj[] window) {
    int next = 0;
    for (int view = 0; view < filters.length; view++) {
      Products.multiply(filters[view], window[view], filtered[view]);
      int channels = filters[view].numCols;
      for (int row = 0; row < filters[view].numRows; row++) {
        double power = 0;
        for (int i = row * channels; i < (row + 1) * channels; i++) {
          power += filtered[view].data[i] * filters[view].data[i];
        }
        logPowers[next++] = Math.log(power);
      }
    }
    return logPowers;
  }
}
