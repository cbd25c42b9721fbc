package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.Trainer.Fit;
import org.imagobci.core.classify.paper.Elm;

/** ELM on those tangent features of all bands that tell most about the class (MIBIF). */
final class SelectiveElmMethod implements PaperMethod {
  /**
   * @param kernels one for each fold, of the features that this fold ranked highest
   */
  private record Setting(int features, double theta, List<ElmKernel> kernels) {
    String name() {
      return features + " features, theta " + ElmMethod.plain(theta);
    }

    double accuracy(TrialLabels labels) {
      return labels.accuracy(
          split -> kernels.get(labels.splits().indexOf(split)).fit(split.training(), theta));
    }
  }

  @Override
  public Fit fit(Samples samples, long seed) {
    TrialLabels labels = samples.labels();
    DMatrixRMaj[] centres = ElmMethod.centres(samples);
    double[][] vectors = samples.tangents(centres).vectors();
    List<int[]> rankings =
        labels.splits().stream()
            .map(split -> MutualInformation.rank(vectors, labels, split.training()))
            .toList();
    List<Setting> settings =
        Stream.of(96, 32, 12)
            .map(count -> Math.min(count, vectors[0].length))
            .distinct()
            .flatMap(count -> settings(count, vectors, rankings, labels, seed))
            .toList();
    Contest<Setting> contest = Contest.of(settings, Setting::name, each -> each.accuracy(labels));
    Setting best = contest.winner();
    int[] selected =
        Arrays.copyOf(MutualInformation.rank(vectors, labels, labels.all()), best.features);
    DMatrixRMaj trials = new DMatrixRMaj(Rows.columns(vectors, selected));
    Map<String, String> choices = new TreeMap<>();
    choices.put("features", String.valueOf(best.features));
    choices.put("theta", ElmMethod.plain(best.theta));
    return new Fit(
        Elm.fit(centres, selected, trials, labels.values(), best.theta, Long.hashCode(seed)),
        choices,
        contest.accuracies());
  }

  private static Stream<Setting> settings(
      int count, double[][] vectors, List<int[]> rankings, TrialLabels labels, long seed) {
    List<ElmKernel> kernels =
        rankings.stream()
            .map(ranking -> Rows.columns(vectors, Arrays.copyOf(ranking, count)))
            .map(inputs -> new ElmKernel(inputs, labels, Long.hashCode(seed)))
            .toList();
    return ElmMethod.THETAS.stream().map(theta -> new Setting(count, theta, kernels));
  }
}
