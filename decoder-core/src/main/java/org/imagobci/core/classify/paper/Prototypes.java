package org.imagobci.core.classify.paper;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.kernel.Distances;
import org.imagobci.core.kernel.LogDet;

/**
 * Scores each class by −δ² to its nearest prototype, in the first view. With the class means as
 * prototypes this is MDM; with learnt ones, GLRSQ.
 */
public final class Prototypes implements Classifier {
  static final String KIND = "prototypes";

  private final DMatrixRMaj[] prototypes;
  private final int[] owners;
  private final PrototypeRule rule;
  private final int classes;
  private final Distances distances;
  private final DMatrixRMaj transform;
  private final double[] squared;

  /**
   * @param owners the class of each prototype; every class has at least one
   */
  public Prototypes(DMatrixRMaj[] prototypes, int[] owners, PrototypeRule rule) {
    classes = (int) Arrays.stream(owners).distinct().count();
    if (classes < 2
        || prototypes.length != owners.length
        || Arrays.stream(owners).anyMatch(owner -> owner < 0 || owner >= classes)) {
      throw new IllegalArgumentException("each of two or more classes needs a prototype");
    }
    int size = prototypes[0].numRows;
    this.prototypes = Arrays.stream(prototypes).map(DMatrixRMaj::copy).toArray(DMatrixRMaj[]::new);
    this.owners = owners.clone();
    this.rule = rule;
    distances = new Distances(size, owners.length);
    transform = CommonOps_DDRM.identity(size);
    squared = new double[owners.length];
    for (int p = 0; p < owners.length; p++) {
      if (!isCovariance(prototypes[p])) {
        throw new IllegalArgumentException("a prototype is not a covariance of " + size + " rows");
      }
      distances.setReference(p, prototypes[p]);
    }
  }

  static Prototypes restore(Parameters stored) {
    PrototypeRule rule =
        stored.numbers().containsKey("weight")
            ? new PrototypeRule.RunningMean(stored.number("weight"))
            : new PrototypeRule.Quantization(stored.number("rate"), stored.number("sharpness"));
    return new Prototypes(stored.series("prototype"), stored.indices("owners"), rule);
  }

  @Override
  public int classes() {
    return classes;
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    distances.squared(window[0], squared);
    for (int k = 0; k < classes; k++) {
      scores[k] = -squared[PrototypeRule.nearest(squared, owners, k, true)];
    }
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    if (view == 0) {
      this.transform.setTo(transform);
      for (int p = 0; p < prototypes.length; p++) {
        distances.setReference(p, prototypes[p], transform);
      }
    }
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public void learn(DMatrixRMaj[] trial, int label) {
    DMatrixRMaj target = Spd.congruence(transform, trial[0]);
    if (!isCovariance(target)) {
      return;
    }
    double[] steps = new double[prototypes.length];
    distances.squared(trial[0], squared);
    rule.steps(squared, owners, label, steps);
    for (int p = 0; p < prototypes.length; p++) {
      if (steps[p] != 0) {
        prototypes[p] = Spd.geodesic(prototypes[p], target, steps[p]);
        distances.setReference(p, prototypes[p], transform);
      }
    }
  }

  @Override
  public Parameters parameters() {
    return rule.addTo(Parameters.of(KIND).with("prototype", prototypes).with("owners", owners));
  }

  @Override
  public Classifier copy() {
    return new Prototypes(prototypes, owners, rule);
  }

  private boolean isCovariance(DMatrixRMaj matrix) {
    int size = transform.numRows;
    return matrix.numRows == size
        && matrix.numCols == size
        && Double.isFinite(new LogDet(size).of(matrix));
  }
}
