package org.imagobci.core.recenter;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.filter.Band;

/**
 * Follows the day's mean covariance in each band, causally. A trial's worth of signal has the
 * weight max(1 / (t + 4), 0.02), where t counts the trials' worth seen so far.
 */
public final class Recentring {
  /** Receives a view's new transport. */
  public interface Target {
    void transport(int view, DMatrixRMaj transform);
  }

  private static final double PRIOR_TRIALS = 4;
  private static final double PRIOR_TRIALS_AFTER_SHIFT = 1;
  private static final double SMALLEST_WEIGHT = 0.02;

  /**
   * Each band takes one window a second from a continuous signal, and eight are a trial's worth.
   */
  private static final int HOPS_PER_STEP = 16;

  private static final double STEPS_PER_TRIAL = 8;

  /** After this many cues of one class in a row, trials would pull the mean towards that class. */
  private static final int LOPSIDED_CUES = 5;

  /** Ready-made trials have no rest to follow instead, so only a run beyond chance stops them. */
  private static final int LOPSIDED_WHOLE_TRIALS = 11;

  private final RunningMean[] bands;
  private final int[] bandOfView;
  private final ShiftDetector shift;
  private double trials = PRIOR_TRIALS;
  private int lastCue = -1;
  private int sameCues;

  /** Starts at the baselines, one for each of the layout's bands. */
  public Recentring(Layout layout, List<Baseline> baselines) {
    List<Band> distinct = layout.bands();
    bands = baselines.stream().map(RunningMean::new).toArray(RunningMean[]::new);
    bandOfView = layout.views().stream().mapToInt(view -> distinct.indexOf(view.band())).toArray();
    shift = new ShiftDetector(baselines.get(0).mean().numRows);
  }

  /**
   * Counts a cue. Which class it names changes nothing, since the person may not obey; but while
   * all cues name one class, the mean follows only the rest between them.
   */
  public void cue(int label) {
    sameCues = label == lastCue ? Math.min(sameCues + 1, LOPSIDED_WHOLE_TRIALS) : 1;
    lastCue = label;
  }

  /**
   * Takes a clean window of a continuous signal. The bands take turns, which spreads the cost over
   * the hops.
   *
   * @param cued the class of the trial that the window is touched by, or -1 at rest
   */
  public void acceptHop(long hop, DMatrixRMaj[] window, int cued, Target target) {
    if (cued >= 0 && sameCues >= LOPSIDED_CUES) {
      return;
    }
    int turn = (int) (hop % HOPS_PER_STEP);
    for (int band = turn; band < bands.length; band += HOPS_PER_STEP) {
      step(band, window, weight() / STEPS_PER_TRIAL, target);
    }
    if (turn == 0) {
      trials =
          shift.shifted(bands[0].residual())
              ? PRIOR_TRIALS_AFTER_SHIFT
              : trials + 1 / STEPS_PER_TRIAL;
    }
  }

  /** Takes a whole trial that came as one covariance a view. */
  public void acceptTrial(DMatrixRMaj[] trial, int cued, Target target) {
    if (cued >= 0 && sameCues >= LOPSIDED_WHOLE_TRIALS) {
      return;
    }
    for (int band = 0; band < bands.length; band++) {
      step(band, trial, Math.min(1, weight()), target);
    }
    trials = Math.max(1, trials) + 1;
  }

  /** Gives the target every view's present transport. */
  public void applyTo(Target target) {
    for (int view = 0; view < bandOfView.length; view++) {
      target.transport(view, bands[bandOfView[view]].transport());
    }
  }

  /** The running means, one a band. They change with the next window. */
  public DMatrixRMaj[] means() {
    return Arrays.stream(bands).map(RunningMean::mean).toArray(DMatrixRMaj[]::new);
  }

  /** Starts again from the given means, as ready to move as at the beginning. */
  public void startAt(DMatrixRMaj[] means) {
    for (int band = 0; band < bands.length; band++) {
      bands[band].startAt(means[band]);
    }
    trials = PRIOR_TRIALS;
    sameCues = 0;
    shift.restart();
  }

  /** Starts again with no mean at all: the next windows are averaged with equal weights. */
  public void forget() {
    trials = 1 / STEPS_PER_TRIAL;
    shift.restart();
  }

  private double weight() {
    return Math.max(1 / trials, SMALLEST_WEIGHT);
  }

  private void step(int band, DMatrixRMaj[] window, double weight, Target target) {
    RunningMean running = bands[band];
    running.step(window[running.baseline().view()], weight);
    for (int view = 0; view < bandOfView.length; view++) {
      if (bandOfView[view] == band) {
        target.transport(view, running.transport());
      }
    }
  }
}
