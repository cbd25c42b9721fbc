package org.imagobci.core.classify.paper;

import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.Products;

/** A linear readout of the log power behind spatial filters: W log diag(F C Fᵀ) + b. */
public final class LogVariance implements Classifier {
  static final String KIND = "log-variance";

  private final DMatrixRMaj filters;
  private final DMatrixRMaj weights;
  private final double[] bias;
  private final DMatrixRMaj transported;
  private final Congruence congruence;
  private final DMatrixRMaj powers;

  /**
   * @param filters F, one a row, for the first view
   * @param weights W, one row a class
   */
  public LogVariance(DMatrixRMaj filters, DMatrixRMaj weights, double[] bias) {
    if (weights.numCols != filters.numRows || weights.numRows != bias.length) {
      throw new IllegalArgumentException("the weights do not fit the filters");
    }
    this.filters = filters.copy();
    this.weights = weights.copy();
    this.bias = bias.clone();
    transported = filters.copy();
    congruence = new Congruence(filters.numRows, filters.numCols);
    powers = new DMatrixRMaj(filters.numRows, filters.numRows);
  }

  static LogVariance restore(Parameters stored) {
    return new LogVariance(
        stored.array("filters"), stored.array("weights"), stored.array("bias").data);
  }

  @Override
  public int classes() {
    return bias.length;
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    congruence.apply(transported, window[0], powers);
    System.arraycopy(bias, 0, scores, 0, bias.length);
    for (int f = 0; f < filters.numRows; f++) {
      double feature = Math.log(powers.get(f, f));
      for (int k = 0; k < bias.length; k++) {
        scores[k] += weights.get(k, f) * feature;
      }
    }
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    if (view == 0) {
      Products.multiply(filters, transform, transported);
    }
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(KIND)
        .with("filters", filters)
        .with("weights", weights)
        .with("bias", DMatrixRMaj.wrap(1, bias.length, bias));
  }

  @Override
  public Classifier copy() {
    return new LogVariance(filters, weights, bias);
  }
}
