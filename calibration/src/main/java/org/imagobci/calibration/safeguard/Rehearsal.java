package org.imagobci.calibration.safeguard;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.RunPlayer;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * Plays one calibration run through the service's decoder, each stretch with the fold that did not
 * see it, and keeps what the command logic is given.
 */
final class Rehearsal implements RunPlayer.Listener {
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

  private final Run run;
  private final Model model;
  private final Decoder decoder;
  private final IntFunction<Fold> foldOfTrial;
  private final Cursor cursor;
  private final List<Hop> hops = new ArrayList<>();
  private @Nullable Fold fold;

  private Rehearsal(Run run, Model model, IntFunction<Fold> foldOfTrial) {
    this.run = run;
    this.model = model;
    this.foldOfTrial = foldOfTrial;
    decoder = new Decoder(model, run.input(), DecoderSettings.of(AdaptMode.RECENTER));
    cursor = new Cursor(run.trials());
  }

  /** The hops of a run. The folds take the place of the model's classifier and idle state. */
  static List<Hop> of(Run run, Model model, IntFunction<Fold> foldOfTrial) {
    Rehearsal rehearsal = new Rehearsal(run, model, foldOfTrial);
    RunPlayer.play(run, model.rules(), rehearsal.decoder, rehearsal);
    return rehearsal.hops;
  }

  @Override
  public void beforeDecision(double seconds) {
    Fold due = foldOfTrial.apply(cursor.trialAt(seconds));
    if (due != fold) {
      fold = due;
      decoder.adaptation().substitute(due.classifier(), due.idle());
    }
  }

  @Override
  public void decided(Decision decision, double seconds, long latencyMicros) {
    int index = cursor.trialAt(seconds);
    Trial trial = index < 0 ? null : run.trials().get(index);
    if (trial != null && (seconds <= trial.cueSeconds() || seconds > trial.endSeconds())) {
      trial = null;
    }
    boolean early =
        trial != null && model.rules().early(seconds - trial.cueSeconds(), model.windowSeconds());
    double[] probabilities =
        decision.quality() == Quality.OK
            ? IntStream.range(0, model.classes().size())
                .mapToDouble(decision::probability)
                .toArray()
            : null;
    hops.add(
        new Hop(probabilities, decision.activity(), run.timeline().atRest(seconds), trial, early));
  }
}
