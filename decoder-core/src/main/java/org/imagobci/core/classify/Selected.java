package org.imagobci.core.classify;

import org.ejml.data.DMatrixRMaj;

/** Shows a classifier only some of a window's views. */
public final class Selected implements Classifier {
  public static final String KIND = "selected";

  private final int[] views;
  private final DMatrixRMaj[] chosen;
  private final Classifier inner;

  /**
   * @param views the positions that {@code inner} sees, in its order
   */
  public Selected(int[] views, Classifier inner) {
    this.views = views.clone();
    this.chosen = new DMatrixRMaj[views.length];
    this.inner = inner;
  }

  public static Selected restore(Parameters stored, Classifier inner) {
    return new Selected(stored.indices("views"), inner);
  }

  @Override
  public int classes() {
    return inner.classes();
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    inner.score(choose(window), scores);
  }

  @Override
  public double uncertainty() {
    return inner.uncertainty();
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    for (int i = 0; i < views.length; i++) {
      if (views[i] == view) {
        inner.transport(i, transform);
      }
    }
  }

  @Override
  public boolean learns() {
    return inner.learns();
  }

  @Override
  public void learn(DMatrixRMaj[] trial, int label) {
    inner.learn(choose(trial), label);
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(KIND).with("views", views).withPart(inner.parameters());
  }

  @Override
  public Classifier copy() {
    return new Selected(views, inner.copy());
  }

  private DMatrixRMaj[] choose(DMatrixRMaj[] window) {
    for (int i = 0; i < views.length; i++) {
      chosen[i] = window[views[i]];
    }
    return chosen;
  }
}
