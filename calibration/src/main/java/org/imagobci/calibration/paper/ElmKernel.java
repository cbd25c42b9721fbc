package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.classify.paper.Elm;
import org.imagobci.core.classify.paper.HiddenLayer;
import org.imagobci.core.classify.paper.Pairs;
import org.imagobci.core.kernel.Products;

/**
 * The products K = HHᵀ of the trials' hidden outputs. They give what an {@link Elm} would score in
 * any fold and for any θ, without passing the hidden layer again.
 */
final class ElmKernel {
  private final DMatrixRMaj products;
  private final TrialLabels labels;
  private final Pairs pairs;

  ElmKernel(double[][] inputs, TrialLabels labels, int seed) {
    DMatrixRMaj hidden = new DMatrixRMaj(inputs.length, HiddenLayer.UNITS);
    new HiddenLayer(inputs[0].length, seed).apply(new DMatrixRMaj(inputs), hidden);
    products = new DMatrixRMaj(inputs.length, inputs.length);
    Products.lowerGram(CommonOps_DDRM.transpose(hidden, null), products);
    CommonOps_DDRM.symmLowerToFull(products);
    this.labels = labels;
    pairs = new Pairs(labels.classes());
  }

  /** Any trial's scores, by the machine that is fitted to the training trials. */
  IntFunction<double[]> fit(int[] training, double theta) {
    double[][] margins = new double[pairs.count()][];
    Arrays.setAll(margins, pair -> margins(pair, training, theta));
    return trial -> {
      double[] scores = new double[labels.classes()];
      pairs.combine(
          Arrays.stream(margins).mapToDouble(m -> Elm.LOG_ODDS_PER_MARGIN * m[trial]).toArray(),
          scores);
      return scores;
    };
  }

  /** K (K + I/θ)⁻¹ y for every trial, measured from midway between the two classes. */
  private double[] margins(int pair, int[] training, double theta) {
    int[] members = Arrays.stream(training).filter(trial -> side(pair, trial) != 0).toArray();
    int n = members.length;
    double firsts = Arrays.stream(members).filter(trial -> side(pair, trial) > 0).count();
    DMatrixRMaj system = CommonOps_DDRM.extract(products, members, n, members, n, null);
    DMatrixRMaj targets = new DMatrixRMaj(n, 1);
    for (int i = 0; i < n; i++) {
      system.add(i, i, 1 / theta);
      targets.set(i, side(pair, members[i]) > 0 ? n / (2 * firsts) : -n / (2 * (n - firsts)));
    }
    DMatrixRMaj dual = targets.createLike();
    CommonOps_DDRM.solveSPD(system, targets, dual);
    DMatrixRMaj against =
        CommonOps_DDRM.extract(products, labels.all(), labels.size(), members, n, null);
    double[] outputs = CommonOps_DDRM.mult(against, dual, null).data;
    double midway = 0;
    for (int i = 0; i < n; i++) {
      midway += outputs[members[i]] * Math.abs(targets.get(i)) / n;
    }
    double threshold = midway;
    return Arrays.stream(outputs).map(output -> output - threshold).toArray();
  }

  private int side(int pair, int trial) {
    return pairs.side(pair, labels.values()[trial]);
  }
}
