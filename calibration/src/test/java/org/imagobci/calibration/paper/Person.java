package org.imagobci.calibration.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Scored;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;

/** Simulated covariances of mixed sources, where imagining class k weakens source k. */
final class Person {
  static final int CLASSES = 3;

  /** Two bands in each of two windows. */
  static final List<View> VIEWS =
      List.of(
          new View(new Band(8, 30), 16, 0),
          new View(new Band(8, 13), 16, 0),
          new View(new Band(8, 30), 12, 4),
          new View(new Band(8, 13), 12, 4));

  private static final int SAMPLES = 30;

  private final Random random;
  private final DMatrixRMaj mixing;

  /**
   * @param unit what a microvolt is in the unit of the signal
   */
  Person(int channels, double unit, long seed) {
    random = new Random(seed);
    mixing = RandomMatrices_DDRM.rectangleGaussian(channels, channels, 0, 0.2, random);
    CommonOps_DDRM.addEquals(mixing, CommonOps_DDRM.identity(channels));
    CommonOps_DDRM.scale(unit, mixing);
  }

  Person() {
    this(5, 1, 7);
  }

  TrainingSet session(int trialsPerClass) {
    List<Example> trials =
        IntStream.range(0, CLASSES * trialsPerClass).mapToObj(i -> trial(i % CLASSES)).toList();
    return new TrainingSet(CLASSES, VIEWS, trials, trial(-1).windows());
  }

  Example trial(int label) {
    DMatrixRMaj gains = mixing.copy();
    double[] amplitudes = new double[mixing.numCols];
    Arrays.setAll(
        amplitudes,
        source ->
            (source == label ? 0.5 : 1)
                * (source < CLASSES ? 2 * Math.exp(0.15 * random.nextGaussian()) : 1));
    CommonOps_DDRM.multCols(gains, amplitudes);
    List<DMatrixRMaj[]> windows = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      windows.add(VIEWS.stream().map(view -> covariance(gains)).toArray(DMatrixRMaj[]::new));
    }
    return new Example(label, 0, windows);
  }

  /** What {@link Classifier#learn} takes. */
  static DMatrixRMaj[] mean(Example trial) {
    return IntStream.range(0, VIEWS.size())
        .mapToObj(view -> Spd.arithmeticMean(trial.windows().stream().map(w -> w[view]).toList()))
        .toArray(DMatrixRMaj[]::new);
  }

  static double accuracy(Classifier classifier, List<Example> trials) {
    return (double) trials.stream().filter(trial -> Scored.by(classifier, trial).correct()).count()
        / trials.size();
  }

  static double[] scores(Classifier classifier, DMatrixRMaj[] window) {
    double[] scores = new double[classifier.classes()];
    classifier.score(window, scores);
    return scores;
  }

  private DMatrixRMaj covariance(DMatrixRMaj gains) {
    DMatrixRMaj noise =
        RandomMatrices_DDRM.rectangleGaussian(gains.numCols, SAMPLES, 0, 0.2, random);
    return Spd.congruence(gains, CommonOps_DDRM.multTransB(noise, noise, null));
  }
}
