package org.imagobci.calibration.safeguard;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Softmax;
import org.imagobci.core.command.IdleDetector;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.frontend.FrontEnd;
import org.imagobci.core.gate.Potato;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.core.recenter.Recentring;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one calibration run as the service would, each stretch by the fold that did not see it,
 * and keeps what the command logic is given. It scores every other hop, since neighbouring windows
 * are nearly the same.
 */
final class Rehearsal {
  /**
   * One hop.
   *
   * @param probabilities null where the window could not be trusted
   * @param trial the trial under way, or null
   * @param early whether the window still holds mostly what came before that trial's imagery
   */
  record Hop(
      double @Nullable [] probabilities,
      double activity,
      boolean atRest,
      @Nullable Trial trial,
      boolean early) {}

  /** What was fitted without one fold's trials. */
  record Fold(Classifier classifier, IdleState idle) {}

  private record Voice(Classifier classifier, IdleDetector idle) {
    void transport(int view, DMatrixRMaj transform) {
      classifier.transport(view, transform);
      idle.transport(view, transform);
    }
  }

  private final Run run;
  private final TrialRules rules;
  private final double windowSeconds;
  private final int strideHops;
  private final IntFunction<Fold> foldOfTrial;
  private final Map<Fold, Voice> voices = new java.util.IdentityHashMap<>();
  private final Recentring recentring;
  private final Potato potato;
  private final Cursor cursor;
  private final List<Hop> hops = new ArrayList<>();
  private @Nullable Voice voice;
  private double @Nullable [] probabilities;
  private double activity;

  Rehearsal(
      Run run,
      double rateHz,
      Layout layout,
      TrialRules rules,
      List<Baseline> baselines,
      double potatoLimit,
      IntFunction<Fold> foldOfTrial) {
    this.run = run;
    this.rules = rules;
    this.foldOfTrial = foldOfTrial;
    windowSeconds = layout.spanHops() * layout.hopSamples() / rateHz;
    strideHops = Math.max(2, layout.spanHops() / 8);
    recentring = new Recentring(layout, baselines);
    potato = new Potato(baselines.get(0).mean(), potatoLimit);
    cursor = new Cursor(run.trials());
  }

  List<Hop> hops() {
    return hops;
  }

  void visit(FrontEnd frontEnd) {
    double seconds = frontEnd.seconds();
    int index = cursor.trialAt(seconds);
    Quality quality = frontEnd.quality();
    if (quality == Quality.OK) {
      quality = potato.judge(frontEnd.window()[0]);
      potato.learn(frontEnd.window()[0], quality);
    }
    if (quality == Quality.OK) {
      decode(frontEnd, foldOfTrial.apply(index));
    } else {
      probabilities = null;
    }
    Trial trial = index < 0 ? null : run.trials().get(index);
    if (trial != null && (seconds <= trial.cueSeconds() || seconds > trial.endSeconds())) {
      trial = null;
    }
    boolean early = trial != null && rules.early(seconds - trial.cueSeconds(), windowSeconds);
    hops.add(new Hop(probabilities, activity, run.timeline().atRest(seconds), trial, early));
  }

  private void decode(FrontEnd frontEnd, Fold fold) {
    Voice current =
        voices.computeIfAbsent(
            fold, key -> new Voice(key.classifier().copy(), new IdleDetector(key.idle())));
    if (current != voice) {
      recentring.applyTo(current::transport);
      voice = current;
    }
    if (probabilities == null || frontEnd.hops() % strideHops == 0) {
      double[] scores = new double[rules.classes().size()];
      current.classifier().score(frontEnd.window(), scores);
      Softmax.apply(scores, scores);
      probabilities = Double.isNaN(scores[0]) ? null : scores;
      activity = current.idle().activity(frontEnd.window());
    }
    recentring.acceptHop(frontEnd.hops(), frontEnd.window(), -1, current::transport);
  }
}
