package org.imagobci.calibration.prior;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.imagobci.core.classify.OnlineRidge;

/**
 * What is believed of a person's readout of two classes before their first trial: a Gaussian around
 * other people's weights w. Recursive least squares from there is Bayesian regression.
 *
 * <p>Its covariance is a w wᵀ + b I + c DᵀD. The first term lets the weight of w fade or change
 * sign, the second lets any feature come to matter, and the third favours the ways D in which
 * people differ.
 */
public final class PriorReadout {
  /** The variance a of the factor on w, whose mean is 1. */
  private static final double FACTOR_VARIANCE = 2;

  /** What each of the other two terms adds to the variance of a usual trial's score. */
  private static final double OWN_VARIANCE = 0.25;

  /** The usual variance of trials in one feature, and along a way in which people differ. */
  private static final double FEATURE_VARIANCE = 0.07;

  private static final double DEVIATION_VARIANCE = 0.3;

  /** Of the offset that trials have from windows, which is unknown. */
  private static final double OFFSET_VARIANCE = 9;

  private final List<Integer> electrodes;
  private final DMatrixRMaj weights;
  private final DMatrixRMaj covariance;

  PriorReadout(List<Integer> electrodes, Contrasts contrasts) {
    this.electrodes = electrodes;
    double[] w = contrasts.weights();
    int size = w.length;
    weights = new DMatrixRMaj(2, size + 1);
    covariance = new DMatrixRMaj(size + 1, size + 1);
    DMatrixRMaj deviations = contrasts.deviations();
    double spread = DEVIATION_VARIANCE * Math.pow(NormOps_DDRM.normF(deviations), 2);
    DMatrixRMaj between = CommonOps_DDRM.multTransA(deviations, deviations, null);
    double c = spread > 0 ? OWN_VARIANCE / spread : 0;
    for (int i = 0; i < size; i++) {
      weights.set(0, i, -w[i] / 2);
      weights.set(1, i, w[i] / 2);
      for (int j = 0; j < size; j++) {
        covariance.set(i, j, FACTOR_VARIANCE * (w[i] * w[j]) + c * between.get(i, j));
      }
      covariance.add(i, i, OWN_VARIANCE / (FEATURE_VARIANCE * size));
    }
    covariance.set(size, size, OFFSET_VARIANCE);
  }

  /** The positions of the channels that it reads, in the order of its tangent vectors. */
  public List<Integer> electrodes() {
    return electrodes;
  }

  /**
   * A readout for {@link org.imagobci.core.classify.TangentRidge}, with the spare input, that has
   * seen no trial.
   *
   * @param centre the tangent vector midway between the classes; none for the origin
   */
  public OnlineRidge start(double... centre) {
    return new OnlineRidge(weights, Arrays.copyOf(centre, weights.numCols), covariance);
  }
}
