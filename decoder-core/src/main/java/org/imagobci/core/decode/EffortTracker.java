package org.imagobci.core.decode;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * Feeds an {@link EffortMeter} from a model that keeps changing. Recentring and learning move every
 * score, a resting person's too. So a typical window of rest is scored again after each change, and
 * the meter's rest moves with it.
 */
final class EffortTracker {
  /**
   * Recentring steps the bands in turn once in this many hops; then the typical window is scored.
   */
  private static final int HOPS_PER_CHECK = 16;

  private final Adaptation adaptation;
  private final EffortMeter meter;
  private final TypicalWindow typical;
  private final double[] typicalScores;
  private final double[] rescored;
  private final double[] scores;
  private final double[] efforts;
  private final int lastBandsTurn;
  private final int checksPerRenewal;
  private int checksSinceRenewal;
  private long revision;

  /** From the previous window, which keeps its cost out of a decision's delay. */
  private double imageryLogOdds = Double.NaN;

  private boolean scored;

  EffortTracker(Model model, Adaptation adaptation, double falsePerMinute) {
    this.adaptation = adaptation;
    meter = new EffortMeter(model, falsePerMinute);
    lastBandsTurn = Math.min(HOPS_PER_CHECK, model.layout().bands().size()) - 1;
    checksPerRenewal = adaptation.learns() ? 1 : 2;
    typical = new TypicalWindow(model, adaptation.learns());
    scores = new double[model.classes().size()];
    typicalScores = scores.clone();
    rescored = scores.clone();
    efforts = scores.clone();
  }

  /** Whether enough rest has been seen to measure against. */
  boolean knowsRest() {
    return meter.knowsRest();
  }

  /** The probability that the person is not at rest, by the calibration's rest alone. */
  double activity() {
    return Double.isNaN(imageryLogOdds) ? 0 : 1 / (1 + Math.exp(-imageryLogOdds));
  }

  /** Takes the probabilities of a clean window. */
  void take(double[] probabilities) {
    if (revision != adaptation.revision()) {
      followModel();
    }
    scored = !Double.isNaN(imageryLogOdds);
    meter.score(probabilities, imageryLogOdds, scores);
  }

  /** As {@link EffortMeter#measure}, for the window taken. The array is reused. */
  double[] measure(double secondsSinceCue) {
    if (scored) {
      meter.measure(scores, secondsSinceCue, efforts);
    } else {
      Arrays.fill(efforts, 0);
    }
    return efforts;
  }

  /** How far the window taken lies above rest for a class, in spreads; NaN if that is unknown. */
  double excess(int label) {
    return scored && meter.knowsRest() ? meter.excess(scores, label) : Double.NaN;
  }

  /** Learns from the window taken. Call it before the model adapts to that window. */
  void settle(DMatrixRMaj[] window, boolean atRest, boolean inTrial) {
    imageryLogOdds = adaptation.imageryLogOdds(window);
    if (atRest && scored) {
      meter.addRest(scores);
      if (!typical.known() || checksSinceRenewal >= checksPerRenewal) {
        renewTypical(window);
      }
    }
    if (!inTrial) {
      meter.refer();
    }
    scored = false;
  }

  /** Keeps up with recentring. Call it on every hop, after the model has adapted. */
  void afterHop(long hop) {
    if (hop % HOPS_PER_CHECK == lastBandsTurn && adaptation.recentres()) {
      followModel();
      checksSinceRenewal++;
    }
  }

  /** A window was skipped or could not be trusted. */
  void interrupt() {
    imageryLogOdds = Double.NaN;
    scored = false;
  }

  /** As {@link EffortMeter#doubt}. */
  void doubt(double restSeconds) {
    meter.doubt(restSeconds);
  }

  /** Begins again with no rest. */
  void forget() {
    meter.forget();
    typical.clear();
    interrupt();
  }

  private void renewTypical(DMatrixRMaj[] window) {
    followModel();
    typical.add(window);
    checksSinceRenewal = 0;
    if (!scoreTypical(typicalScores)) {
      typical.clear();
    }
  }

  private void followModel() {
    revision = adaptation.revision();
    if (typical.known() && scoreTypical(rescored)) {
      meter.move(typicalScores, rescored);
      System.arraycopy(rescored, 0, typicalScores, 0, rescored.length);
    }
  }

  private boolean scoreTypical(double[] out) {
    boolean classified = adaptation.classify(typical.window(), out);
    double logOdds = adaptation.imageryLogOdds(typical.window());
    meter.score(out, logOdds, out);
    return classified && !Double.isNaN(logOdds);
  }
}
