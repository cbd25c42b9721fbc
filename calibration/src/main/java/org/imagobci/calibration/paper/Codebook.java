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

  private final Samples samples;
  private final int[] training;
  private final Random random;
  private final int[] owners;
  private final Anchor[] anchors;
  private final double[][] offsets;
  private final double[] squaredOffsets;
  private final double[] squared;

  /**
   * Starts each prototype at the mean of its class's training trials.
   *
   * @param byClass an anchor near each class's mean
   */
  Codebook(Samples samples, List<Anchor> byClass, int perClass, int[] training, long seed) {
    this.samples = samples;
    this.training = training;
    random = new Random(seed);
    owners = IntStream.range(0, byClass.size() * perClass).map(p -> p / perClass).toArray();
    anchors = Arrays.stream(owners).mapToObj(byClass::get).toArray(Anchor[]::new);
    offsets = new double[owners.length][];
    squaredOffsets = new double[owners.length];
    squared = new double[owners.length];
    for (int p = 0; p < owners.length; p++) {
      int[] members = samples.labels().inClass(owners[p], training);
      offsets[p] = Rows.mean(anchors[p].trials.vectors(), members);
      move(p, members[random.nextInt(members.length)], perClass > 1 ? PERTURBATION : 0);
    }
  }

  /** The paper's first learning rate for matrices of n rows: n / 100. */
  static double rate(int size) {
    return size / 100.0;
  }

  /** In epoch t of T the rate is α 0.01^(t/T), and the sharpness t. */
  PrototypeRule rule(int epoch, int epochs) {
    double decay = Math.pow(FINAL_RATE_SHARE, (double) epoch / epochs);
    return new PrototypeRule.Quantization(rate(samples.size()) * decay, epoch);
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
      rule.steps(squared, owners, samples.labels().values()[trial], steps);
      for (int p = 0; p < owners.length; p++) {
        if (Math.abs(steps[p]) > NEGLIGIBLE_STEP) {
          move(p, trial, steps[p]);
        }
      }
    }
  }

  /** Moves each anchor onto its prototype, which makes the distances exact again. */
  void reanchor() {
    DMatrixRMaj[] prototypes = prototypes();
    for (int p = 0; p < owners.length; p++) {
      anchors[p] = Anchor.at(prototypes[p], samples);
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

  private void move(int prototype, int trial, double share) {
    double[] offset = offsets[prototype];
    double[] target = anchors[prototype].trials.vectors()[trial];
    for (int i = 0; i < offset.length; i++) {
      offset[i] += share * (target[i] - offset[i]);
    }
    squaredOffsets[prototype] = Rows.dot(offset, offset);
  }
}
