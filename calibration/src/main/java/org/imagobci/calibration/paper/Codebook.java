package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.paper.Samples.Tangents;
import org.imagobci.core.classify.paper.PrototypeRule;
import org.imagobci.core.geometry.TangentSpace;

/**
 * GLRSQ's prototypes in training. Each is held as an offset v in the tangent space at an anchor
 * close to it, where δ²(X, prototype) ≈ ‖log X − v‖² and a geodesic step is v ← v + s (log X − v).
 * Both are exact at the anchor, and cost a dot product in place of an eigendecomposition.
 */
final class Codebook {
  /** A tangent point, and the trials as seen from it. */
  record Anchor(DMatrixRMaj point, Tangents trials) {
    static Anchor at(DMatrixRMaj point, Samples samples) {
      return new Anchor(point, samples.tangents(point));
    }
  }

  /** Prototypes of one class start this share of the way towards different trials. */
  private static final double PERTURBATION = 0.05;

  private static final double FINAL_RATE_SHARE = 0.01;

  /** Once the logistic is sharp, most trials ask for less than this. */
  private static final double NEGLIGIBLE_STEP = 1e-6;

  /** Drift is how far the mean of so many consecutive trials lies from their classes' means. */
  private static final int DRIFT_TRIALS = 24;

  /** Another day is taken to lie this many drifts away, which a higher rate makes up for. */
  private static final double DRIFTS_A_DAY = 4;

  private static final double DRIFTING_RATE = 2;

  private final Samples samples;
  private final boolean drifting;
  private final int[] training;
  private final Random random;
  private final int[] owners;
  private final Anchor[] anchors;
  private final double[][] offsets;
  private final double[] squaredOffsets;
  private final double[] squared;

  /** For each prototype, the drifts as seen from its anchor. */
  private final double[][][] drifts;

  private final double[][] shifted;

  /**
   * Starts each prototype at the mean of its class's training trials.
   *
   * @param byClass an anchor near each class's mean
   * @param drifting whether each step shifts its trial along one of the session's drifts, which
   *     teaches the prototypes to ignore what changes with time
   */
  Codebook(
      Samples samples,
      List<Anchor> byClass,
      int perClass,
      boolean drifting,
      int[] training,
      long seed) {
    this.drifting = drifting;
    this.samples = samples;
    this.training = training;
    random = new Random(seed);
    owners = IntStream.range(0, byClass.size() * perClass).map(p -> p / perClass).toArray();
    anchors = Arrays.stream(owners).mapToObj(byClass::get).toArray(Anchor[]::new);
    offsets = new double[owners.length][];
    squaredOffsets = new double[owners.length];
    squared = new double[owners.length];
    drifts = new double[owners.length][][];
    shifted = new double[owners.length][byClass.get(0).trials.vectors()[0].length];
    for (int p = 0; p < owners.length; p++) {
      drifts[p] = driftsAt(anchors[p]);
      int[] members = samples.labels().inClass(owners[p], training);
      offsets[p] = Rows.mean(anchors[p].trials.vectors(), members);
      move(
          p,
          anchors[p].trials.vectors()[members[random.nextInt(members.length)]],
          perClass > 1 ? PERTURBATION : 0);
    }
  }

  /** The paper's first learning rate for matrices of n rows: n / 100. */
  static double rate(int size) {
    return size / 100.0;
  }

  /** In epoch t of T the rate is α 0.01^(t/T), and the sharpness t. */
  PrototypeRule rule(int epoch, int epochs) {
    double decay = Math.pow(FINAL_RATE_SHARE, (double) epoch / epochs);
    return new PrototypeRule.Quantization(
        (drifting ? DRIFTING_RATE : 1) * rate(samples.size()) * decay, epoch);
  }

  /** The training trials in a new random order. */
  List<Integer> shuffled() {
    List<Integer> order = Arrays.stream(training).boxed().collect(Collectors.toList());
    Collections.shuffle(order, random);
    return order;
  }

  /** Takes one step a trial. */
  void runEpoch(int epoch, int epochs) {
    PrototypeRule rule = rule(epoch, epochs);
    double[] steps = new double[owners.length];
    for (int trial : shuffled()) {
      measure(trial);
      if (drifts[0].length > 0) {
        shift(trial);
      }
      rule.steps(squared, owners, samples.labels().values()[trial], steps);
      for (int p = 0; p < owners.length; p++) {
        if (Math.abs(steps[p]) > NEGLIGIBLE_STEP) {
          move(p, drifts[0].length > 0 ? shifted[p] : anchors[p].trials.vectors()[trial], steps[p]);
        }
      }
    }
  }

  /** Moves each anchor onto its prototype, which makes the distances exact again. */
  void reanchor() {
    DMatrixRMaj[] prototypes = prototypes();
    for (int p = 0; p < owners.length; p++) {
      anchors[p] = Anchor.at(prototypes[p], samples);
      drifts[p] = driftsAt(anchors[p]);
      Arrays.fill(offsets[p], 0);
      squaredOffsets[p] = 0;
    }
  }

  /** −δ² to the nearest prototype of each class. */
  double[] scores(int trial) {
    measure(trial);
    return IntStream.range(0, samples.classes())
        .mapToDouble(k -> -squared[PrototypeRule.nearest(squared, owners, k, true)])
        .toArray();
  }

  DMatrixRMaj[] prototypes() {
    return IntStream.range(0, owners.length)
        .mapToObj(p -> new TangentSpace(anchors[p].point).matrix(offsets[p]))
        .toArray(DMatrixRMaj[]::new);
  }

  int[] owners() {
    return owners.clone();
  }

  private void measure(int trial) {
    for (int p = 0; p < owners.length; p++) {
      Tangents seen = anchors[p].trials;
      double along = Rows.dot(seen.vectors()[trial], offsets[p]);
      squared[p] = seen.squaredLengths()[trial] - 2 * along + squaredOffsets[p];
    }
  }

  /** Moves a trial that was just measured along a random drift, one way or the other. */
  private void shift(int trial) {
    int block = random.nextInt(drifts[0].length);
    double length = random.nextBoolean() ? DRIFTS_A_DAY : -DRIFTS_A_DAY;
    for (int p = 0; p < owners.length; p++) {
      double[] vector = anchors[p].trials.vectors()[trial];
      double[] drift = drifts[p][block];
      // ‖x + d − v‖² = ‖x − v‖² + d (2 (x − v) + d)
      double growth = 0;
      for (int i = 0; i < drift.length; i++) {
        double step = length * drift[i];
        shifted[p][i] = vector[i] + step;
        growth += step * (2 * (vector[i] - offsets[p][i]) + step);
      }
      squared[p] += growth;
    }
  }

  private double[][] driftsAt(Anchor anchor) {
    double[][] vectors = anchor.trials.vectors();
    double[][] blocks =
        new double[drifting ? training.length / DRIFT_TRIALS : 0][vectors[0].length];
    TrialLabels labels = samples.labels();
    double[][] means = new double[labels.classes()][];
    Arrays.setAll(means, k -> Rows.mean(vectors, labels.inClass(k, training)));
    for (int i = 0; i < blocks.length * DRIFT_TRIALS; i++) {
      Rows.add(1.0 / DRIFT_TRIALS, vectors[training[i]], blocks[i / DRIFT_TRIALS]);
      Rows.add(-1.0 / DRIFT_TRIALS, means[labels.values()[training[i]]], blocks[i / DRIFT_TRIALS]);
    }
    return blocks;
  }

  private void move(int prototype, double[] target, double share) {
    double[] offset = offsets[prototype];
    for (int i = 0; i < offset.length; i++) {
      offset[i] += share * (target[i] - offset[i]);
    }
    squaredOffsets[prototype] = Rows.dot(offset, offset);
  }
}
