package org.imagobci.calibration.tangent;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.geometry.Spd;

/**
 * One view of a training set, seen from its mean. Each run is first carried to that mean, as
 * recentring will carry the day of use, so that a moved cap between two runs is not taken for
 * variation within a class. All work on full-size matrices is done here, once.
 */
final class Whitening {
  /** With fewer trials of some class, a run's mean would hold a class's own effect. */
  private static final int FEWEST_TO_ALIGN = 3;

  private static final int MEAN_STEPS = 2;

  private final DMatrixRMaj common;
  private final Map<Example, DMatrixRMaj> whiteners = new IdentityHashMap<>();
  private final Map<Example, DMatrixRMaj> tangents = new IdentityHashMap<>();

  Whitening(TrainingSet set, int view) {
    Map<Integer, List<Example>> runs =
        set.trials().stream().collect(Collectors.groupingBy(Example::run));
    common = Spd.inverseSqrt(balancedMean(set, trialMeans(set.trials(), view)));
    for (List<Example> run : runs.values()) {
      TrainingSet own = set.withTrials(run);
      List<DMatrixRMaj> means = trialMeans(run, view);
      DMatrixRMaj whitener = common;
      if (runs.size() > 1 && holdsEveryClass(own)) {
        DMatrixRMaj offset = Spd.congruence(common, balancedMean(own, means));
        whitener = CommonOps_DDRM.mult(Spd.inverseSqrt(offset), common, null);
      }
      List<DMatrixRMaj> logs = Spd.logAll(whitener, means);
      for (int i = 0; i < run.size(); i++) {
        whiteners.put(run.get(i), whitener);
        tangents.put(run.get(i), logs.get(i));
      }
    }
  }

  /** M^-1/2, where M is the mean of all the trials. */
  DMatrixRMaj common() {
    return common;
  }

  /** What takes the mean of this trial's run to the identity. */
  DMatrixRMaj of(Example trial) {
    return Objects.requireNonNull(whiteners.get(trial));
  }

  /** The logarithm of the trial's whitened mean. */
  DMatrixRMaj tangent(Example trial) {
    return Objects.requireNonNull(tangents.get(trial));
  }

  /** One weight a trial, with a mean of 1, such that all classes weigh the same. */
  static double[] balance(TrainingSet set) {
    int[] counts = counts(set);
    return set.trials().stream()
        .mapToDouble(trial -> (double) set.trials().size() / set.classes() / counts[trial.label()])
        .toArray();
  }

  /** Near the Riemannian mean of one matrix a trial, with all classes weighing the same. */
  static DMatrixRMaj balancedMean(TrainingSet set, List<DMatrixRMaj> matrices) {
    double[] weights = balance(set);
    DMatrixRMaj mean = Spd.arithmeticMean(matrices);
    for (int step = 0; step < MEAN_STEPS; step++) {
      List<DMatrixRMaj> logs = Spd.logAll(Spd.inverseSqrt(mean), matrices);
      DMatrixRMaj pull = mean.createLike();
      for (int i = 0; i < weights.length; i++) {
        CommonOps_DDRM.addEquals(pull, weights[i] / weights.length, logs.get(i));
      }
      mean = Spd.congruence(Spd.sqrt(mean), Spd.exp(pull));
    }
    return mean;
  }

  static List<DMatrixRMaj> trialMeans(List<Example> trials, int view) {
    return trials.stream()
        .map(trial -> Spd.arithmeticMean(trial.windows().stream().map(w -> w[view]).toList()))
        .toList();
  }

  private static boolean holdsEveryClass(TrainingSet run) {
    return IntStream.of(counts(run)).allMatch(count -> count >= FEWEST_TO_ALIGN);
  }

  private static int[] counts(TrainingSet set) {
    int[] counts = new int[set.classes()];
    set.trials().forEach(trial -> counts[trial.label()]++);
    return counts;
  }
}
