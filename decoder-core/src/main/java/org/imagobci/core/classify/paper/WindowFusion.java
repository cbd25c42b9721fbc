package org.imagobci.core.classify.paper;

import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.classify.Softmax;
import org.imagobci.core.classify.TangentFeatures;

/**
 * The live half of RSODSF. For each pair of classes, each time window has a linear classifier of
 * its bands' tangent vectors, and their opinions are fused by Dempster's rule.
 */
public final class WindowFusion implements Classifier {
  static final String KIND = "window-fusion";

  private final TangentFeatures tangent;
  private final Pairs pairs;
  private final DMatrixRMaj weights;
  private final DMatrixRMaj bias;
  private final Belief belief = new Belief();
  private final double[] vector;
  private final double[] logOdds;
  private final double[] doubts;
  private double uncertainty = 1;

  /**
   * @param references the tangent point of each view; the views of one time window are adjacent
   * @param weights for each pair a row as long as the joined tangent vectors, in log odds
   * @param bias one row a pair, one column a time window
   */
  public WindowFusion(
      DMatrixRMaj[] references, int classes, DMatrixRMaj weights, DMatrixRMaj bias) {
    tangent = new TangentFeatures(references);
    if (weights.numRows != (long) classes * (classes - 1) / 2
        || weights.numCols != tangent.size()
        || bias.numRows != weights.numRows
        || bias.numCols == 0
        || references.length % bias.numCols != 0) {
      throw new IllegalArgumentException("the weights do not fit the classes and views");
    }
    pairs = new Pairs(classes);
    this.weights = weights.copy();
    this.bias = bias.copy();
    vector = new double[tangent.size()];
    logOdds = new double[pairs.count()];
    doubts = new double[pairs.count()];
  }

  static WindowFusion restore(Parameters stored) {
    return new WindowFusion(
        stored.series("reference"),
        (int) stored.number("classes"),
        stored.array("weights"),
        stored.array("bias"));
  }

  @Override
  public int classes() {
    return pairs.classes();
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    tangent.extract(window, vector);
    int perWindow = vector.length / bias.numCols;
    for (int pair = 0; pair < pairs.count(); pair++) {
      belief.clear();
      for (int time = 0; time < bias.numCols; time++) {
        double opinion = bias.get(pair, time);
        for (int i = time * perWindow; i < (time + 1) * perWindow; i++) {
          opinion += weights.data[pair * vector.length + i] * vector[i];
        }
        belief.add(opinion);
      }
      logOdds[pair] = belief.logOdds();
      doubts[pair] = belief.uncertainty();
    }
    pairs.combine(logOdds, scores);
    int winner = Softmax.largest(scores);
    uncertainty = 0;
    for (int pair = 0; pair < pairs.count(); pair++) {
      if (pairs.side(pair, winner) != 0) {
        uncertainty = Math.max(uncertainty, doubts[pair]);
      }
    }
  }

  /** The largest mass left on either class, among the contests of the likeliest class. */
  @Override
  public double uncertainty() {
    return uncertainty;
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    tangent.transport(view, transform);
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(KIND)
        .with("reference", tangent.references())
        .with("classes", pairs.classes())
        .with("weights", weights)
        .with("bias", bias);
  }

  @Override
  public Classifier copy() {
    return new WindowFusion(tangent.references(), pairs.classes(), weights, bias);
  }
}
