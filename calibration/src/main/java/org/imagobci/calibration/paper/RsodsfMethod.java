package org.imagobci.calibration.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.paper.TrialLabels.Split;
import org.imagobci.calibration.train.Trainer.Fit;
import org.imagobci.core.classify.paper.Pairs;
import org.imagobci.core.classify.paper.WindowFusion;

/**
 * RSODSF: for each pair of classes and each time window, a lasso selects among the tangent features
 * of all bands, an SVM separates them, and Platt's sigmoid is fitted to its held-out margins.
 */
final class RsodsfMethod implements PaperMethod {
  /** The lasso's λ as a share of the least that selects nothing, sparsest first. */
  private static final List<Double> PENALTIES = List.of(0.6, 0.35, 0.15);

  /** One pair of classes in one time window. */
  private static final class Source {
    final int pair;
    final int time;
    final double[][] rows;
    final int[] sides;
    final long seed;

    /** By penalty, each trial's margin in the fold that held it out. */
    final double[][] heldOut;

    Source(int pair, int time, double[][] rows, int[] sides, List<Split> splits, long seed) {
      this.pair = pair;
      this.time = time;
      this.rows = rows;
      this.sides = sides;
      this.seed = seed;
      heldOut = new double[PENALTIES.size()][rows.length];
      for (Split split : splits) {
        List<SparseSvm> machines = fit(split.training());
        for (int penalty = 0; penalty < heldOut.length; penalty++) {
          for (int trial : split.heldOut()) {
            heldOut[penalty][trial] = machines.get(penalty).margin(rows[trial]);
          }
        }
      }
    }

    /** One machine for each penalty. */
    List<SparseSvm> fit(int[] trials) {
      double[][] seen = members(trials).mapToObj(trial -> rows[trial]).toArray(double[][]::new);
      double[] targets = members(trials).mapToDouble(trial -> sides[trial]).toArray();
      Lasso lasso = new Lasso(seen, targets);
      List<SparseSvm> machines = new ArrayList<>();
      for (double penalty : PENALTIES) {
        machines.add(SparseSvm.fit(seen, targets, lasso.select(penalty), seed));
      }
      return machines;
    }

    Platt sigmoid(int penalty, int[] trials) {
      return Platt.fit(
          members(trials).mapToDouble(trial -> heldOut[penalty][trial]).toArray(),
          members(trials).mapToDouble(trial -> sides[trial]).toArray());
    }

    private IntStream members(int[] trials) {
      return Arrays.stream(trials).filter(trial -> sides[trial] != 0);
    }
  }

  @Override
  public Fit fit(Samples samples, long seed) {
    TrialLabels labels = samples.labels();
    Pairs pairs = new Pairs(labels.classes());
    DMatrixRMaj[] centres = samples.centres();
    double[][] vectors = samples.tangents(centres).vectors();
    int times =
        (int)
            samples.views().stream()
                .map(v -> List.of(v.lengthHops(), v.lagHops()))
                .distinct()
                .count();
    int width = vectors[0].length / times;
    List<Source> sources = new ArrayList<>();
    for (int time = 0; time < times; time++) {
      double[][] rows =
          Rows.columns(vectors, IntStream.range(time * width, (time + 1) * width).toArray());
      for (int pair = 0; pair < pairs.count(); pair++) {
        sources.add(
            new Source(pair, time, rows, sides(pairs, pair, labels), labels.splits(), seed));
      }
    }
    Contest<Integer> contest =
        Contest.of(
            IntStream.range(0, PENALTIES.size()).boxed().toList(),
            penalty -> "lasso " + PENALTIES.get(penalty),
            penalty -> labels.accuracy(split -> trial -> scores(sources, pairs, penalty, trial)));
    int best = contest.winner();
    DMatrixRMaj weights = new DMatrixRMaj(pairs.count(), vectors[0].length);
    DMatrixRMaj bias = new DMatrixRMaj(pairs.count(), times);
    for (Source source : sources) {
      SparseSvm machine = source.fit(labels.all()).get(best);
      Platt sigmoid = source.sigmoid(best, labels.all());
      for (int f = 0; f < machine.selected().length; f++) {
        int column = source.time * width + machine.selected()[f];
        weights.set(source.pair, column, sigmoid.slope() * machine.weights()[f]);
      }
      bias.set(source.pair, source.time, sigmoid.slope() * machine.bias() + sigmoid.intercept());
    }
    return new Fit(
        new WindowFusion(centres, labels.classes(), weights, bias),
        Map.of("lasso", String.valueOf(PENALTIES.get(best))),
        contest.accuracies());
  }

  private static int[] sides(Pairs pairs, int pair, TrialLabels labels) {
    return Arrays.stream(labels.values()).map(label -> pairs.side(pair, label)).toArray();
  }

  /** Dempster's rule ranks two classes as the sum of the log odds does; margins stand for those. */
  private static double[] scores(List<Source> sources, Pairs pairs, int penalty, int trial) {
    double[] sums = new double[pairs.count()];
    sources.forEach(source -> sums[source.pair] += source.heldOut[penalty][trial]);
    double[] scores = new double[pairs.classes()];
    pairs.combine(sums, scores);
    return scores;
  }
}
