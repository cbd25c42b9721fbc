package org.imagobci.core.classify;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.Products;

/** Shrinks covariances to P C Pᵀ, so that the costly steps after it work on small matrices. */
public final class Projected implements Classifier {
  public static final String KIND = "projected";

  private final int[] views;
  private final DMatrixRMaj[] projections;
  private final DMatrixRMaj[] transported;
  private final Congruence[] congruences;
  private final DMatrixRMaj[] reduced;
  private final Classifier inner;

  /**
   * @param views for each projection, the view that it reads; one view may be read many times
   * @param projections one spatial filter a row
   * @param inner sees one matrix for each projection, in this order
   */
  public Projected(int[] views, DMatrixRMaj[] projections, Classifier inner) {
    if (views.length != projections.length) {
      throw new IllegalArgumentException(
          views.length + " views for " + projections.length + " projections");
    }
    this.views = views.clone();
    this.projections =
        Arrays.stream(projections).map(DMatrixRMaj::copy).toArray(DMatrixRMaj[]::new);
    this.inner = inner;
    transported = new DMatrixRMaj[views.length];
    congruences = new Congruence[views.length];
    reduced = new DMatrixRMaj[views.length];
    for (int i = 0; i < views.length; i++) {
      int rows = projections[i].numRows;
      transported[i] = projections[i].copy();
      congruences[i] = new Congruence(rows, projections[i].numCols);
      reduced[i] = new DMatrixRMaj(rows, rows);
    }
  }

  public static Projected restore(Parameters stored, Classifier inner) {
    return new Projected(stored.indices("views"), stored.series("projection"), inner);
  }

  @Override
  public int classes() {
    return inner.classes();
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    inner.score(project(window), scores);
  }

  @Override
  public double uncertainty() {
    return inner.uncertainty();
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    for (int i = 0; i < views.length; i++) {
      if (views[i] == view) {
        Products.multiply(projections[i], transform, transported[i]);
      }
    }
  }

  @Override
  public boolean learns() {
    return inner.learns();
  }

  @Override
  public void learn(DMatrixRMaj[] trial, int label) {
    inner.learn(project(trial), label);
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(KIND)
        .with("views", views)
        .with("projection", projections)
        .withPart(inner.parameters());
  }

  @Override
  public Classifier copy() {
    return new Projected(views, projections, inner.copy());
  }

  private DMatrixRMaj[] project(DMatrixRMaj[] window) {
    for (int i = 0; i < views.length; i++) {
      congruences[i].apply(transported[i], window[views[i]], reduced[i]);
    }
    return reduced;
  }
}
