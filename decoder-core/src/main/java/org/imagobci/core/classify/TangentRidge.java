package org.imagobci.core.classify;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * A ridge readout of tangent vectors, with one output a class. It learns from labelled trials.
 *
 * <p>The readout may have one input more than the vector. That is 1 for a trial and 0 for a window,
 * and takes up what all trials share: the logarithm of a trial's mean lies above those of its
 * windows.
 */
public final class TangentRidge implements Classifier {
  public static final String KIND = "tangent-ridge";

  /** A trial of today says more about today than a calibration trial, whose weight is 1. */
  private static final double TRIAL_WEIGHT = 2;

  /**
   * How many trials a class may be ahead of the rarest before its steps shrink; at twice this they
   * stop. Practising one hand would otherwise teach the readout to answer with that hand.
   */
  private static final double LEAD_TRIALS = 6;

  private final TangentFeatures features;
  private final OnlineRidge readout;
  private final double[] learnt;
  private final double[] vector;
  private final double[] targets;

  public TangentRidge(TangentFeatures features, OnlineRidge readout) {
    this(features, readout, new double[readout.outputs()]);
  }

  private TangentRidge(TangentFeatures features, OnlineRidge readout, double[] learnt) {
    int spare = readout.inputs() - features.size();
    if (spare < 0 || spare > 1 || learnt.length != readout.outputs()) {
      throw new IllegalArgumentException("the readout does not fit its features");
    }
    this.features = features;
    this.readout = readout;
    this.learnt = learnt;
    vector = new double[readout.inputs()];
    targets = new double[learnt.length];
  }

  public static TangentRidge restore(Parameters stored) {
    return new TangentRidge(
        new TangentFeatures(stored.series("reference")),
        OnlineRidge.restore(stored.parts().get(0)),
        stored.array("learnt").data);
  }

  /** Writes what the readout should give for a class: 1 there and 0 elsewhere, less their mean. */
  public static void targets(int label, double[] targets) {
    Arrays.fill(targets, -1.0 / targets.length);
    targets[label] += 1;
  }

  @Override
  public int classes() {
    return targets.length;
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    Arrays.fill(vector, features.size(), vector.length, 0);
    features.extract(window, vector);
    readout.score(vector, scores);
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    features.transport(view, transform);
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public void learn(DMatrixRMaj[] trial, int label) {
    double lead = 0;
    for (double other : learnt) {
      lead = Math.max(lead, learnt[label] - other);
    }
    double share = Math.max(0, Math.min(1, 2 - lead / LEAD_TRIALS));
    learnt[label] += share;
    Arrays.fill(vector, features.size(), vector.length, 1);
    features.extract(trial, vector);
    targets(label, targets);
    readout.learn(vector, targets, share * TRIAL_WEIGHT);
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(KIND)
        .with("reference", features.references())
        .with("learnt", DMatrixRMaj.wrap(1, learnt.length, learnt))
        .withPart(readout.parameters());
  }

  @Override
  public Classifier copy() {
    return new TangentRidge(features.copy(), readout.copy(), learnt.clone());
  }
}
