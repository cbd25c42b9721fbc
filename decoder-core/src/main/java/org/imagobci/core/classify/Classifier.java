package org.imagobci.core.classify;

import org.ejml.data.DMatrixRMaj;

/**
 * Scores a window: one covariance for each view of the model's layout. An instance owns its
 * workspace, so it serves one thread; {@link #copy} gives another thread its own. No method changes
 * its arguments.
 */
public interface Classifier {
  int classes();

  /**
   * Writes one score a class, larger for likelier; the softmax of a model's scores is its
   * probabilities. Allocates nothing.
   */
  void score(DMatrixRMaj[] window, double[] scores);

  /**
   * The doubt that the last {@link #score} left, from 0 to 1, or NaN where the method has no such
   * measure.
   */
  default double uncertainty() {
    return Double.NaN;
  }

  /**
   * From now on treats that view's covariance C as T C Tᵀ, in scoring and learning; this replaces
   * the view's earlier T. T is folded into cached matrices, so recentring adds nothing to a score's
   * cost. Allocates nothing.
   */
  void transport(int view, DMatrixRMaj transform);

  /** Whether {@link #learn} has any effect. */
  default boolean learns() {
    return false;
  }

  /** Takes one bounded step towards a labelled trial, given as the mean of the trial's windows. */
  default void learn(DMatrixRMaj[] trial, int label) {}

  /**
   * A snapshot of all that was fitted and learnt, without the transport. It shares no array that
   * later changes.
   */
  Parameters parameters();

  /** An independent classifier in the same state, without the transport. */
  Classifier copy();
}
