package org.imagobci.core.classify.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.classify.TangentFeatures;

/**
 * An extreme learning machine on tangent vectors, one class against another (Xie et al., eq. 14).
 * It is stored as the trials that it remembers, from which the output weights follow.
 */
public final class Elm implements Classifier {
  /** The log odds that a margin of 1 stands for when the pairs are combined. */
  public static final double LOG_ODDS_PER_MARGIN = 4;

  static final String KIND = "elm";

  /** With this many trials of a class, each new one replaces the oldest. */
  static final int TRIALS_PER_CLASS = 150;

  private final TangentFeatures tangent;
  private final int[] selected;
  private final HiddenLayer layer;
  private final double theta;
  private final Pairs pairs;
  private final DualRidge[] readouts;
  private final List<double[]> trials = new ArrayList<>();
  private final List<Integer> labels = new ArrayList<>();
  private final double[] vector;
  private final DMatrixRMaj input;
  private final DMatrixRMaj hidden = new DMatrixRMaj(1, HiddenLayer.UNITS);
  private final double[] logOdds;

  private Elm(
      TangentFeatures tangent, int[] selected, HiddenLayer layer, double theta, Pairs pairs) {
    this.tangent = tangent;
    this.selected = selected;
    this.layer = layer;
    this.theta = theta;
    this.pairs = pairs;
    readouts = new DualRidge[pairs.count()];
    vector = new double[tangent.size()];
    input = new DMatrixRMaj(1, selected.length);
    logOdds = new double[pairs.count()];
  }

  /**
   * @param references the tangent point of each view
   * @param selected which entries of the joined tangent vectors the network reads
   * @param trials one row of those entries for each trial, oldest first
   * @param theta θ, the weight of the fit against the size of the output weights
   */
  public static Elm fit(
      DMatrixRMaj[] references,
      int[] selected,
      DMatrixRMaj trials,
      int[] labels,
      double theta,
      int seed) {
    TangentFeatures tangent = new TangentFeatures(references);
    Pairs pairs = new Pairs((int) Arrays.stream(labels).distinct().count());
    if (trials.numCols != selected.length
        || trials.numRows != labels.length
        || !(theta > 0)
        || Arrays.stream(labels).anyMatch(label -> label < 0 || label >= pairs.classes())
        || Arrays.stream(selected).anyMatch(entry -> entry < 0 || entry >= tangent.size())) {
      throw new IllegalArgumentException("the trials, labels and features do not fit each other");
    }
    HiddenLayer layer = new HiddenLayer(selected.length, seed);
    Elm elm = new Elm(tangent, selected.clone(), layer, theta, pairs);
    Arrays.setAll(elm.readouts, pair -> new DualRidge(HiddenLayer.UNITS, 1 / theta));
    for (int row = 0; row < labels.length; row++) {
      CommonOps_DDRM.extractRow(trials, row, elm.input);
      elm.rememberInput(labels[row]);
    }
    Arrays.stream(elm.readouts).forEach(DualRidge::solve);
    return elm;
  }

  static Elm restore(Parameters stored) {
    return fit(
        stored.series("reference"),
        stored.indices("selected"),
        stored.array("trials"),
        stored.indices("labels"),
        stored.number("theta"),
        (int) stored.number("seed"));
  }

  @Override
  public int classes() {
    return pairs.classes();
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    read(window);
    layer.apply(input, hidden);
    for (int pair = 0; pair < readouts.length; pair++) {
      logOdds[pair] = LOG_ODDS_PER_MARGIN * readouts[pair].margin(hidden.data);
    }
    pairs.combine(logOdds, scores);
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    tangent.transport(view, transform);
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public void learn(DMatrixRMaj[] trial, int label) {
    read(trial);
    if (MatrixFeatures_DDRM.hasUncountable(input)) {
      return;
    }
    if (Collections.frequency(labels, label) >= TRIALS_PER_CLASS) {
      int oldest = labels.indexOf(label);
      labels.remove(oldest);
      trials.remove(oldest);
      contests(label).forEach(pair -> readouts[pair].forget(pairs.side(pair, label) > 0));
    }
    rememberInput(label);
    contests(label).forEach(pair -> readouts[pair].solve());
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(KIND)
        .with("reference", tangent.references())
        .with("selected", selected)
        .with("trials", new DMatrixRMaj(trials.toArray(double[][]::new)))
        .with("labels", labels.stream().mapToInt(label -> label).toArray())
        .with("theta", theta)
        .with("seed", layer.seed());
  }

  @Override
  public Classifier copy() {
    Elm copy = new Elm(tangent.copy(), selected, layer, theta, pairs);
    Arrays.setAll(copy.readouts, pair -> readouts[pair].copy());
    copy.trials.addAll(trials);
    copy.labels.addAll(labels);
    return copy;
  }

  private void read(DMatrixRMaj[] window) {
    tangent.extract(window, vector);
    for (int i = 0; i < selected.length; i++) {
      input.data[i] = vector[selected[i]];
    }
  }

  private void rememberInput(int label) {
    layer.apply(input, hidden);
    double[] row = hidden.data.clone();
    trials.add(input.data.clone());
    labels.add(label);
    contests(label).forEach(pair -> readouts[pair].add(row, pairs.side(pair, label) > 0));
  }

  private IntStream contests(int label) {
    return IntStream.range(0, pairs.count()).filter(pair -> pairs.side(pair, label) != 0);
  }
}
