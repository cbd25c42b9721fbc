package org.imagobci.calibration.tangent;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.prior.PriorReadout;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.calibration.trial.Windows;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.OnlineRidge;
import org.imagobci.core.classify.Projected;
import org.imagobci.core.classify.TangentFeatures;
import org.imagobci.core.classify.TangentRidge;
import org.imagobci.core.geometry.Spd;

/**
 * The prior's readout, updated by a person's own trials. Each trial's tangent vector is worked out
 * once, for all folds.
 */
final class PriorRidge {
  private static final int WINDOWS_PER_TRIAL = 6;

  private final PriorReadout prior;
  private final DMatrixRMaj[] projections;
  private final TangentFeatures features;

  /** The mean over a trial's windows, then a 0 for the readout's spare input. */
  private final Map<Example, double[]> vectors = new IdentityHashMap<>();

  PriorRidge(PriorReadout prior, TrainingSet set) {
    this.prior = prior;
    DMatrixRMaj selection = Prior.selection(prior.electrodes(), set.channels());
    TrainingSet picked =
        set.withTrials(set.trials().stream().map(each -> pick(each, selection)).toList());
    List<Whitening> whitenings = Directions.whiten(picked);
    projections =
        whitenings.stream()
            .map(each -> CommonOps_DDRM.mult(each.common(), selection, null))
            .toArray(DMatrixRMaj[]::new);
    DMatrixRMaj[] identities = new DMatrixRMaj[projections.length];
    Arrays.fill(identities, CommonOps_DDRM.identity(selection.numRows));
    features = new TangentFeatures(identities);
    for (int i = 0; i < set.trials().size(); i++) {
      vectors.put(set.trials().get(i), vector(picked.trials().get(i), whitenings));
    }
  }

  /** Fits on some or all of the set's trials. */
  Classifier fit(TrainingSet part) {
    List<double[]> rows =
        part.trials().stream().map(trial -> Objects.requireNonNull(vectors.get(trial))).toList();
    double[] balance = Whitening.balance(part);
    double[] centre = new double[features.size()];
    for (int row = 0; row < balance.length; row++) {
      for (int i = 0; i < centre.length; i++) {
        centre[i] += balance[row] * rows.get(row)[i] / balance.length;
      }
    }
    OnlineRidge readout = prior.start(centre);
    double[] targets = new double[part.classes()];
    for (int row = 0; row < balance.length; row++) {
      TangentRidge.targets(part.trials().get(row).label(), targets);
      readout.learn(rows.get(row), targets, balance[row]);
    }
    return new Projected(
        IntStream.range(0, projections.length).toArray(),
        projections,
        new TangentRidge(features.copy(), readout));
  }

  private static Example pick(Example trial, DMatrixRMaj selection) {
    List<DMatrixRMaj[]> windows =
        Windows.spread(trial.windows(), WINDOWS_PER_TRIAL).stream()
            .map(
                window ->
                    Arrays.stream(window)
                        .map(view -> Spd.congruence(selection, view))
                        .toArray(DMatrixRMaj[]::new))
            .toList();
    return new Example(trial.label(), trial.run(), windows);
  }

  private double[] vector(Example trial, List<Whitening> whitenings) {
    for (int view = 0; view < whitenings.size(); view++) {
      features.transport(view, whitenings.get(view).of(trial));
    }
    double[] mean = new double[features.size() + 1];
    double[] one = new double[features.size()];
    for (DMatrixRMaj[] window : trial.windows()) {
      features.extract(window, one);
      for (int i = 0; i < one.length; i++) {
        mean[i] += one[i] / trial.windows().size();
      }
    }
    return mean;
  }
}
