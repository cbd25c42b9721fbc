package org.imagobci.calibration.paper;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.Trainer.Fit;
import org.imagobci.core.classify.paper.Elm;
import org.imagobci.core.geometry.Spd;

/** ELM on the whole tangent vector, with θ chosen around the paper's 0.001. */
final class ElmMethod implements PaperMethod {
  static final List<Double> THETAS = List.of(0.003, 0.001, 0.01);

  @Override
  public double accuracy(Samples samples, long seed) {
    return thetas(samples.tangents(centres(samples)).vectors(), samples.labels(), seed).best();
  }

  @Override
  public Fit fit(Samples samples, long seed) {
    DMatrixRMaj[] centres = centres(samples);
    double[][] vectors = samples.tangents(centres).vectors();
    Contest<Double> contest = thetas(vectors, samples.labels(), seed);
    int[] everything = IntStream.range(0, vectors[0].length).toArray();
    return new Fit(
        Elm.fit(
            centres,
            everything,
            new DMatrixRMaj(vectors),
            samples.labels().values(),
            contest.winner(),
            Long.hashCode(seed)),
        Map.of("theta", plain(contest.winner())),
        contest.accuracies());
  }

  /** Tangent points at the mean of the trials and of the unlabelled windows. */
  static DMatrixRMaj[] centres(Samples samples) {
    return samples
        .perBand(
            view -> {
              List<DMatrixRMaj> all =
                  new ArrayList<>(samples.windows(view, samples.labels().all()));
              samples.unlabelled().forEach(window -> all.add(window[view]));
              return Spd.mean(all, Samples.CENTRE_TOLERANCE);
            })
        .toArray(DMatrixRMaj[]::new);
  }

  static String plain(double theta) {
    return BigDecimal.valueOf(theta).stripTrailingZeros().toPlainString();
  }

  private static Contest<Double> thetas(double[][] vectors, TrialLabels labels, long seed) {
    ElmKernel kernel = new ElmKernel(vectors, labels, Long.hashCode(seed));
    return Contest.of(
        THETAS,
        theta -> "theta " + plain(theta),
        theta -> labels.accuracy(split -> kernel.fit(split.training(), theta)));
  }
}
