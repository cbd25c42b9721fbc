package org.imagobci.core.classify;

import org.ejml.data.DMatrixRMaj;

/**
 * The linear readout y = W (x − c), which goes on learning by recursive least squares: after any
 * steps, W is the ridge solution for all that it has seen. Copies share P, their one large array,
 * until they learn; nothing else allocates after construction.
 */
public final class OnlineRidge {
  public static final String KIND = "ridge";

  private final DMatrixRMaj weights;
  private final double[] centre;
  private final double[] centred;
  private final double[] gain;
  private DMatrixRMaj inverseGram;
  private boolean shared;

  /**
   * @param weights W, one row an output
   * @param centre c, which stays fixed
   * @param inverseGram P = (Σ w (x − c)(x − c)ᵀ + λI)⁻¹ of the rows that gave W
   */
  public OnlineRidge(DMatrixRMaj weights, double[] centre, DMatrixRMaj inverseGram) {
    this(weights, centre, inverseGram.copy(), false);
  }

  private OnlineRidge(
      DMatrixRMaj weights, double[] centre, DMatrixRMaj inverseGram, boolean shared) {
    int size = centre.length;
    if (weights.numCols != size || inverseGram.numRows != size || inverseGram.numCols != size) {
      throw new IllegalArgumentException("the arrays of a ridge readout differ in size");
    }
    this.weights = weights.copy();
    this.centre = centre.clone();
    this.inverseGram = inverseGram;
    this.shared = shared;
    centred = new double[size];
    gain = new double[size];
  }

  public static OnlineRidge restore(Parameters stored) {
    return new OnlineRidge(
        stored.array("weights"),
        stored.array("centre").data,
        stored.sharedArray("inverseGram"),
        true);
  }

  public int inputs() {
    return centre.length;
  }

  public int outputs() {
    return weights.numRows;
  }

  public void score(double[] features, double[] outputs) {
    subtractCentre(features);
    for (int k = 0; k < weights.numRows; k++) {
      outputs[k] = rowTimes(weights, k, centred);
    }
  }

  /**
   * Adds one observation. One that is not finite is ignored.
   *
   * @param weight how many calibration rows of weight 1 it counts as
   */
  public void learn(double[] features, double[] targets, double weight) {
    int size = centre.length;
    subtractCentre(features);
    // g = P x, s = w / (1 + w xᵀ P x)
    double leverage = 0;
    for (int i = 0; i < size; i++) {
      gain[i] = rowTimes(inverseGram, i, centred);
      leverage += gain[i] * centred[i];
    }
    if (!Double.isFinite(leverage)) {
      return;
    }
    double step = weight / (1 + weight * leverage);
    // W += s (y − W x) gᵀ
    for (int k = 0; k < weights.numRows; k++) {
      double error = step * (targets[k] - rowTimes(weights, k, centred));
      for (int i = 0; i < size; i++) {
        weights.data[k * size + i] += error * gain[i];
      }
    }
    if (shared) {
      inverseGram = inverseGram.copy();
      shared = false;
    }
    // P −= s g gᵀ, bracketed so that it stays exactly symmetric
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        inverseGram.data[i * size + j] -= step * (gain[i] * gain[j]);
      }
    }
  }

  public Parameters parameters() {
    return Parameters.of(KIND)
        .with("weights", weights)
        .with("centre", DMatrixRMaj.wrap(1, centre.length, centre))
        .with("inverseGram", inverseGram);
  }

  public OnlineRidge copy() {
    shared = true;
    return new OnlineRidge(weights, centre, inverseGram, true);
  }

  private void subtractCentre(double[] features) {
    for (int i = 0; i < centre.length; i++) {
      centred[i] = features[i] - centre[i];
    }
  }

  private static double rowTimes(DMatrixRMaj matrix, int row, double[] vector) {
    double sum = 0;
    int start = row * vector.length;
    for (int i = 0; i < vector.length; i++) {
      sum += matrix.data[start + i] * vector[i];
    }
    return sum;
  }
}
