package org.imagobci.core.classify.paper;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;

/**
 * Scales a trial before it is learnt. The arithmetic mean of windows has a larger determinant than
 * the windows themselves, so without this a class would move away from its own windows as it is
 * trained.
 */
public final class TrialScale implements Classifier {
  static final String KIND = "trial-scale";

  private final double[] scales;
  private final Classifier inner;

  /**
   * @param scales for each view, what brings a trial's mean to the determinant of its windows
   */
  public TrialScale(double[] scales, Classifier inner) {
    if (!Arrays.stream(scales).allMatch(scale -> scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException("a scale is not positive");
    }
    this.scales = scales.clone();
    this.inner = inner;
  }

  static TrialScale restore(Parameters stored, Classifier inner) {
    return new TrialScale(stored.array("scales").data, inner);
  }

  @Override
  public void learn(DMatrixRMaj[] trial, int label) {
    DMatrixRMaj[] scaled = new DMatrixRMaj[scales.length];
    for (int view = 0; view < scales.length; view++) {
      scaled[view] = trial[view].copy();
      CommonOps_DDRM.scale(scales[view], scaled[view]);
    }
    inner.learn(scaled, label);
  }

  @Override
  public boolean learns() {
    return inner.learns();
  }

  @Override
  public int classes() {
    return inner.classes();
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    inner.score(window, scores);
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    inner.transport(view, transform);
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(KIND)
        .with("scales", DMatrixRMaj.wrap(1, scales.length, scales))
        .withPart(inner.parameters());
  }

  @Override
  public Classifier copy() {
    return new TrialScale(scales, inner.copy());
  }
}
