package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.calibration.trial.Windows;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.geometry.TangentSpace;
import org.imagobci.core.kernel.Congruence;
import org.imagobci.core.kernel.LogDet;

/**
 * A training set, thinned to what the papers' methods need. They expect one observation a trial,
 * and get the mean of its windows' features: a trial's score is the mean of its windows' scores,
 * and overlapping windows must not count as many trials.
 *
 * @param trials for each trial, a few windows spread over it
 * @param unlabelled windows from between the trials
 */
record Samples(
    TrialLabels labels,
    List<View> views,
    List<List<DMatrixRMaj[]>> trials,
    List<DMatrixRMaj[]> unlabelled) {
  private static final int WINDOWS_PER_TRIAL = 4;
  private static final int UNLABELLED_WINDOWS = 48;

  /** A tangent point need only be near the mean, in Riemannian distance. */
  static final double CENTRE_TOLERANCE = 0.2;

  /**
   * Trials in a tangent space.
   *
   * @param vectors the mean of each trial's tangent vectors
   * @param squaredLengths the mean of their squared lengths: δ² to the tangent point
   */
  record Tangents(double[][] vectors, double[] squaredLengths) {}

  /** Keeps the first {@code views} views. */
  static Samples of(TrainingSet set, int views, long seed) {
    return new Samples(
        TrialLabels.of(set, seed),
        set.views().subList(0, views),
        set.trials().stream().map(t -> Windows.spread(t.windows(), WINDOWS_PER_TRIAL)).toList(),
        Windows.spread(set.unlabelled(), UNLABELLED_WINDOWS));
  }

  int classes() {
    return labels.classes();
  }

  /** The rows of each matrix. */
  int size() {
    return trials.get(0).get(0)[0].numRows;
  }

  /** The same trials behind one projection a view, all of one shape. */
  Samples project(DMatrixRMaj[] projections) {
    return new Samples(
        labels,
        views,
        trials.stream().map(windows -> project(projections, windows)).toList(),
        project(projections, unlabelled));
  }

  /** One value a view, computed once a band, from the first view of that band. */
  <T> List<T> perBand(IntFunction<T> ofView) {
    List<Band> bands = views.stream().map(View::band).toList();
    List<Band> distinct = bands.stream().distinct().toList();
    List<T> values =
        distinct.parallelStream().map(band -> ofView.apply(bands.indexOf(band))).toList();
    return bands.stream().map(band -> values.get(distinct.indexOf(band))).toList();
  }

  /** Every window of these trials. */
  List<DMatrixRMaj> windows(int view, int[] chosen) {
    return Arrays.stream(chosen)
        .boxed()
        .flatMap(trial -> trials.get(trial).stream())
        .map(window -> window[view])
        .toList();
  }

  /** The arithmetic mean of each trial's windows. */
  List<DMatrixRMaj> trialMeans(int view) {
    return IntStream.range(0, trials.size())
        .mapToObj(trial -> Spd.arithmeticMean(windows(view, new int[] {trial})))
        .toList();
  }

  /** The Riemannian mean of each class's windows, in the first view. */
  DMatrixRMaj[] classMeans(double tolerance) {
    return IntStream.range(0, classes())
        .mapToObj(k -> Spd.mean(windows(0, labels.inClass(k, labels.all())), tolerance))
        .toArray(DMatrixRMaj[]::new);
  }

  /** For each view, a tangent point near the Riemannian mean of the trials' windows. */
  DMatrixRMaj[] centres() {
    return perBand(view -> Spd.mean(windows(view, labels.all()), CENTRE_TOLERANCE))
        .toArray(DMatrixRMaj[]::new);
  }

  /** The views' tangent vectors, joined, at one reference a view. */
  Tangents tangents(DMatrixRMaj... references) {
    double[] vector = new double[TangentSpace.size(size())];
    int count = trials.size();
    Tangents tangents =
        new Tangents(new double[count][vector.length * references.length], new double[count]);
    for (int view = 0; view < references.length; view++) {
      Iterator<DMatrixRMaj> logs =
          Spd.logAll(Spd.inverseSqrt(references[view]), windows(view, labels.all())).iterator();
      for (int trial = 0; trial < count; trial++) {
        int windows = trials.get(trial).size();
        double[] mean = new double[vector.length];
        for (int i = 0; i < windows; i++) {
          TangentSpace.pack(logs.next(), vector, 0);
          Rows.add(1.0 / windows, vector, mean);
          tangents.squaredLengths[trial] += Rows.dot(vector, vector) / windows;
        }
        System.arraycopy(mean, 0, tangents.vectors[trial], view * mean.length, mean.length);
      }
    }
    return tangents;
  }

  /** The factor that brings a trial's arithmetic mean to the determinant of its windows. */
  double trialScale(int view) {
    LogDet logDet = new LogDet(size());
    List<DMatrixRMaj> means = trialMeans(view);
    double gap =
        IntStream.range(0, trials.size())
            .boxed()
            .flatMapToDouble(
                trial -> {
                  double whole = logDet.of(means.get(trial));
                  return trials.get(trial).stream().mapToDouble(w -> logDet.of(w[view]) - whole);
                })
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    return Math.exp(gap / size());
  }

  private static List<DMatrixRMaj[]> project(
      DMatrixRMaj[] projections, List<DMatrixRMaj[]> windows) {
    int rows = projections[0].numRows;
    Congruence congruence = new Congruence(rows, projections[0].numCols);
    return windows.stream()
        .map(
            window -> {
              DMatrixRMaj[] reduced = new DMatrixRMaj[projections.length];
              for (int view = 0; view < reduced.length; view++) {
                reduced[view] = new DMatrixRMaj(rows, rows);
                congruence.apply(projections[view], window[view], reduced[view]);
              }
              return reduced;
            })
        .toList();
  }
}
