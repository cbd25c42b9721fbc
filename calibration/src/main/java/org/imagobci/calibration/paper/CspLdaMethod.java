package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.ShrinkageLda;
import org.imagobci.calibration.train.Trainer.Fit;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.paper.LogVariance;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.project.Csp;

/** The usual baseline: common spatial patterns, log power and shrinkage LDA. */
final class CspLdaMethod implements PaperMethod {
  @Override
  public Fit fit(Samples samples, long seed) {
    List<DMatrixRMaj> means = samples.trialMeans(0);
    Contest<Integer> contest =
        Contest.of(
            Stream.of(6, 4, 2).map(count -> Math.min(count, samples.size())).distinct().toList(),
            count -> count + " filters",
            count ->
                samples
                    .labels()
                    .accuracy(
                        split -> {
                          Classifier fitted = fit(samples, means, count, split.training());
                          return trial -> sumOfScores(fitted, samples.trials().get(trial));
                        }));
    return new Fit(
        fit(samples, means, contest.winner(), samples.labels().all()),
        Map.of("filters", contest.winner() + (samples.classes() == 2 ? "" : " a class")),
        contest.accuracies());
  }

  private static Classifier fit(
      Samples samples, List<DMatrixRMaj> means, int count, int[] training) {
    int[] labels = samples.labels().at(training);
    List<DMatrixRMaj> seen = Arrays.stream(training).mapToObj(means::get).toList();
    DMatrixRMaj filters = Csp.filters(Csp.classMeans(seen, labels, samples.classes()), count);
    Congruence congruence = new Congruence(filters.numRows, filters.numCols);
    DMatrixRMaj powers = new DMatrixRMaj(filters.numRows, filters.numRows);
    DMatrixRMaj features = new DMatrixRMaj(training.length, filters.numRows);
    for (int row = 0; row < training.length; row++) {
      List<DMatrixRMaj[]> windows = samples.trials().get(training[row]);
      for (DMatrixRMaj[] window : windows) {
        congruence.apply(filters, window[0], powers);
        for (int f = 0; f < filters.numRows; f++) {
          features.add(row, f, Math.log(powers.get(f, f)) / windows.size());
        }
      }
    }
    ShrinkageLda lda = ShrinkageLda.fit(features, labels, samples.classes());
    return new LogVariance(filters, lda.weights(), lda.bias());
  }

  private static double[] sumOfScores(Classifier classifier, List<DMatrixRMaj[]> windows) {
    double[] sum = new double[classifier.classes()];
    double[] scores = new double[sum.length];
    for (DMatrixRMaj[] window : windows) {
      classifier.score(window, scores);
      Rows.add(1, scores, sum);
    }
    return sum;
  }
}
