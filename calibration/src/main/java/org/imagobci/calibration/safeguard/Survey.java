package org.imagobci.calibration.safeguard;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.frontend.FrontEnd;
import org.imagobci.core.gate.Potato;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a run, which gathers clean windows from the whole signal and the potato's
 * divergences.
 */
final class Survey {
  /** The class of a window at rest. */
  static final int REST = -1;

  /** The class of a window that is neither at rest nor wholly within a trial. */
  static final int MIXED = -2;

  /**
   * A clean window. Only the views that were asked for are filled in.
   *
   * @param run the run's position among the calibration's
   * @param trial the run's trial that it lies in or comes before
   */
  record Sample(DMatrixRMaj[] window, int label, int run, int trial) {
    boolean atRest() {
      return label == REST;
    }
  }

  private final List<Sample> samples = new ArrayList<>();
  private final List<Double> divergences = new ArrayList<>();
  private final Run run;
  private final int runIndex;
  private final TrialRules rules;
  private final Set<Integer> views;
  private final double windowSeconds;
  private final int strideHops;
  private final Cursor cursor;
  private @Nullable Potato potato;

  Survey(
      Run run,
      int runIndex,
      double rateHz,
      Layout layout,
      TrialRules rules,
      Set<Integer> views,
      int strideHops) {
    this.run = run;
    this.runIndex = runIndex;
    this.rules = rules;
    this.views = views;
    this.strideHops = strideHops;
    windowSeconds = layout.spanHops() * layout.hopSamples() / rateHz;
    cursor = new Cursor(run.trials());
  }

  List<Sample> samples() {
    return samples;
  }

  List<Double> divergences() {
    return divergences;
  }

  void visit(FrontEnd frontEnd) {
    if (frontEnd.quality() != Quality.OK) {
      return;
    }
    DMatrixRMaj[] window = frontEnd.window();
    if (potato == null) {
      potato = new Potato(window[0], Double.MAX_VALUE);
    }
    potato.learn(window[0], potato.judge(window[0]));
    if (Double.isFinite(potato.divergence())) {
      divergences.add(potato.divergence());
    }
    if (frontEnd.hops() % strideHops == 0) {
      DMatrixRMaj[] kept = new DMatrixRMaj[window.length];
      views.forEach(view -> kept[view] = window[view].copy());
      int trial = cursor.trialAt(frontEnd.seconds());
      samples.add(new Sample(kept, label(trial, frontEnd.seconds()), runIndex, trial));
    }
  }

  private int label(int index, double seconds) {
    if (run.timeline().atRest(seconds)) {
      return REST;
    }
    if (index < 0) {
      return MIXED;
    }
    Trial trial = run.trials().get(index);
    boolean inside =
        seconds <= trial.lastSeconds(rules)
            && !rules.early(seconds - trial.cueSeconds(), windowSeconds);
    // A trial of rest comes here only while the last imagery lingers.
    return inside && trial.label() != rules.restClass() ? trial.label() : MIXED;
  }
}
