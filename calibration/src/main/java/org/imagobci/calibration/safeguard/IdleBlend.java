package org.imagobci.calibration.safeguard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.command.IdleDetector;
import org.imagobci.core.command.IdleState;

/**
 * Joins a person's own readout of imagery with one from other people, and scales the sum to log
 * odds. Each counts by how well it told rest from imagery in windows that it had not seen.
 */
final class IdleBlend {
  /** Keeps a readout that did no better than chance from vanishing or changing its sign. */
  private static final double LEAST_SEPARATION = 0.05;

  private final IdleState borrowed;
  private final double ownWeight;
  private final double borrowedWeight;
  private final List<Survey.Sample> samples;

  /**
   * @param heldOut the person's readout that did not see a sample
   * @param borrowed the readout from other people, or {@link IdleState#UNKNOWN}
   */
  IdleBlend(
      List<Survey.Sample> all, Function<Survey.Sample, IdleState> heldOut, IdleState borrowed) {
    this.borrowed = borrowed;
    samples =
        all.stream()
            .filter(each -> each.label() != Survey.MIXED && known(heldOut.apply(each)))
            .toList();
    double[] own = scores(heldOut);
    double[] other = scores(each -> borrowed);
    double first = slope(own);
    double second = known(borrowed) ? slope(other) : 0;
    double[] sum = new double[own.length];
    Arrays.setAll(sum, i -> first * own[i] + second * other[i]);
    double scale = slope(sum);
    ownWeight = scale * first;
    borrowedWeight = scale * second;
  }

  /** The blend for one of the person's readouts, with even odds midway between the two states. */
  IdleState with(IdleState own) {
    if (!known(own) || !(ownWeight > 0 && Double.isFinite(ownWeight + borrowedWeight))) {
      return IdleState.UNKNOWN;
    }
    List<DMatrixRMaj> filters = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    int ownAt = 0;
    int borrowedAt = 0;
    for (int view = 0; view < own.filters().size(); view++) {
      DMatrixRMaj rows = own.filters().get(view);
      for (int row = 0; row < rows.numRows; row++) {
        weights.add(ownWeight * own.weights()[ownAt++]);
      }
      if (view < borrowed.filters().size()) {
        DMatrixRMaj more = borrowed.filters().get(view);
        for (int row = 0; row < more.numRows; row++) {
          weights.add(borrowedWeight * borrowed.weights()[borrowedAt++]);
        }
        rows = CommonOps_DDRM.concatRowsMulti(rows, more);
      }
      filters.add(rows);
    }
    IdleState unbiased = new IdleState(filters, weights.build().toArray(), 0);
    double[] scores = scores(each -> unbiased);
    double middle = (StatUtils.mean(part(scores, true)) + StatUtils.mean(part(scores, false))) / 2;
    return Double.isFinite(middle)
        ? new IdleState(filters, unbiased.weights(), -middle)
        : IdleState.UNKNOWN;
  }

  private double[] scores(Function<Survey.Sample, IdleState> readoutOf) {
    return samples.stream()
        .mapToDouble(each -> new IdleDetector(readoutOf.apply(each)).logOdds(each.window()))
        .toArray();
  }

  /** Fisher's: the distance between the two states' means, over their variance. */
  private double slope(double[] scores) {
    double[] rest = part(scores, true);
    double[] imagery = part(scores, false);
    double spread = Math.sqrt((StatUtils.variance(rest) + StatUtils.variance(imagery)) / 2);
    double separation = (StatUtils.mean(imagery) - StatUtils.mean(rest)) / spread;
    return Math.max(LEAST_SEPARATION, separation) / spread;
  }

  private double[] part(double[] scores, boolean atRest) {
    return IntStream.range(0, scores.length)
        .filter(i -> samples.get(i).atRest() == atRest)
        .mapToDouble(i -> scores[i])
        .filter(Double::isFinite)
        .toArray();
  }

  private static boolean known(IdleState state) {
    return !state.filters().isEmpty();
  }
}
