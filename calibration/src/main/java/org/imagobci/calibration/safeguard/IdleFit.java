package org.imagobci.calibration.safeguard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.command.IdleDetector;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;

/**
 * Learns the idle state: spatial filters that set each class apart from rest, then a shrunk LDA on
 * their log power.
 */
final class IdleFit {
  /** How many of a window's first views it reads. */
  static final int VIEWS = 4;

  private static final int FEWEST_WINDOWS = 20;
  private static final int FILTERS_PER_CLASS = 2;
  private static final double FILTER_SHRINKAGE = 0.01;
  private static final double LDA_SHRINKAGE = 0.2;

  private IdleFit() {}

  static IdleState fit(List<Survey.Sample> samples, TrialRules rules) {
    List<Survey.Sample> rest =
        samples.stream().filter(each -> each.label() == Survey.REST).toList();
    List<Survey.Sample> imagery = samples.stream().filter(each -> each.label() >= 0).toList();
    if (Math.min(rest.size(), imagery.size()) < FEWEST_WINDOWS) {
      return IdleState.UNKNOWN;
    }
    List<DMatrixRMaj> filters =
        IntStream.range(0, Math.min(VIEWS, rest.get(0).window().length))
            .mapToObj(view -> filters(rest, imagery, view, rules))
            .toList();
    int size = filters.stream().mapToInt(each -> each.numRows).sum();
    IdleDetector powers = new IdleDetector(new IdleState(filters, new double[size], 0));
    DMatrixRMaj scatter = new DMatrixRMaj(size, size);
    DMatrixRMaj restMean = addScatter(rest, powers, scatter);
    DMatrixRMaj imageryMean = addScatter(imagery, powers, scatter);
    // w = S^-1 (m1 - m0), b = -w (m1 + m0) / 2
    DMatrixRMaj weights =
        CommonOps_DDRM.mult(
            Spd.inverse(Spd.shrink(scatter, LDA_SHRINKAGE)),
            CommonOps_DDRM.subtract(imageryMean, restMean, null),
            null);
    double bias =
        -(CommonOps_DDRM.dot(weights, imageryMean) + CommonOps_DDRM.dot(weights, restMean)) / 2;
    return Double.isFinite(bias) ? new IdleState(filters, weights.data, bias) : IdleState.UNKNOWN;
  }

  /** For each class, the directions in which its imagery takes away the most power. */
  private static DMatrixRMaj filters(
      List<Survey.Sample> rest, List<Survey.Sample> imagery, int view, TrialRules rules) {
    DMatrixRMaj atRest = typical(rest, view);
    List<double[]> rows = new ArrayList<>();
    for (int k = 0; k < rules.classes().size(); k++) {
      int label = k;
      List<Survey.Sample> own = imagery.stream().filter(each -> each.label() == label).toList();
      if (!own.isEmpty()) {
        DMatrixRMaj vectors = Eigen.generalized(atRest, typical(own, view)).vectors();
        for (int row = 0; row < Math.min(FILTERS_PER_CLASS, vectors.numRows); row++) {
          rows.add(CommonOps_DDRM.extractRow(vectors, row, null).data);
        }
      }
    }
    return new DMatrixRMaj(rows.toArray(double[][]::new));
  }

  /** An arithmetic mean in which no window counts for more than the median's power. */
  private static DMatrixRMaj typical(List<Survey.Sample> samples, int view) {
    double[] traces =
        samples.stream().mapToDouble(each -> CommonOps_DDRM.trace(each.window()[view])).toArray();
    double median = Arrays.stream(traces).sorted().toArray()[traces.length / 2];
    DMatrixRMaj sum = samples.get(0).window()[view].createLike();
    for (int i = 0; i < traces.length; i++) {
      CommonOps_DDRM.addEquals(
          sum, Math.min(1, median / traces[i]) / traces.length, samples.get(i).window()[view]);
    }
    return Spd.shrink(sum, FILTER_SHRINKAGE);
  }

  /** Adds half of the group's covariance of log powers to the scatter, and returns their mean. */
  private static DMatrixRMaj addScatter(
      List<Survey.Sample> group, IdleDetector powers, DMatrixRMaj scatter) {
    DMatrixRMaj mean = new DMatrixRMaj(scatter.numRows, 1);
    for (Survey.Sample sample : group) {
      DMatrixRMaj features = new DMatrixRMaj(powers.logPowers(sample.window()));
      CommonOps_DDRM.addEquals(mean, 1.0 / group.size(), features);
      CommonOps_DDRM.multAddTransB(0.5 / group.size(), features, features, scatter);
    }
    CommonOps_DDRM.multAddTransB(-0.5, mean, mean, scatter);
    return mean;
  }
}
