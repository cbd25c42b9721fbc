package org.imagobci.core.decode;

import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.command.Accumulator;
import org.imagobci.core.command.Commander;
import org.imagobci.core.frontend.GatedFrontEnd;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * The one path from raw frames to decisions and commands. It serves one thread, and allocates
 * nothing from hop to hop.
 *
 * <pre>{@code
 * for (int done = 0; done < count; ) {
 *   done += decoder.push(frames, done, count - done);
 *   if (decoder.atWindow()) {
 *     Decision decision = decoder.decide(); // leave out to skip the window
 *     boolean fired = decoder.command();    // leave out if the decision is late
 *     publish(decision, fired);
 *     decoder.settle();                     // adapts, so it comes after the write
 *   }
 * }
 * }</pre>
 *
 * <p>Skipping a window changes no later probability.
 */
public final class Decoder {
  /**
   * A shorter gap disturbs a covariance less than the pause in commands would disturb the person.
   */
  private static final double HARMFUL_GAP_SECONDS = 0.1;

  private final Model model;
  private final double windowSeconds;
  private final Adaptation adaptation;
  private final Commander commander;
  private final OpenTrial trial;
  private final Decision decision;
  private final GatedFrontEnd frontEnd;
  private long firstSample;
  private long framesToDrop;
  private boolean unsettled;
  private boolean decided;

  /** From the previous window, which keeps its cost out of a decision's delay. */
  private double activity;

  public Decoder(Model model, Input input, DecoderSettings settings) {
    if (!model.decodesSignals()) {
      throw new ImagoException(
          "This model was calibrated on ready-made covariances, so it knows no band or rate and"
              + " cannot decode a signal. Calibrate on a recording.");
    }
    this.model = model;
    windowSeconds = model.windowSeconds();
    Safeguards safeguards = model.safeguards();
    int classes = model.classes().size();
    double allowed =
        Objects.requireNonNullElse(settings.falsePerMinute(), safeguards.falsePerMinute());
    adaptation = new Adaptation(model, settings.adapt());
    commander =
        new Commander(
            new Accumulator(classes, model.rules().restClass(), model.hopSeconds()),
            settings.commands(),
            Math.max(safeguards.cued().threshold(allowed), halfOfUsualEvidence(model)),
            safeguards.selfPaced().threshold(allowed));
    trial = new OpenTrial(model.layout().views().size(), model.montage().size());
    decision = new Decision(classes);
    frontEnd =
        new GatedFrontEnd(
            input,
            model.montage(),
            model.layout(),
            safeguards.borrowed() ? List.of() : safeguards.baselines(),
            safeguards.potatoLimit());
  }

  public Model model() {
    return model;
  }

  /** Its controls, running accuracy and checkpoints. */
  public Adaptation adaptation() {
    return adaptation;
  }

  /** Null, or a sentence on why no command can fire for now; one instance while it holds. */
  public @Nullable String held() {
    return frontEnd.held();
  }

  /** The labels of the electrodes that decoding goes without; one instance until they change. */
  public List<String> lostChannels() {
    return frontEnd.lostChannels();
  }

  /**
   * Begins a new stream, whose samples count from zero. What was adapted stays; an open trial is
   * dropped.
   */
  public void restart(Input input) {
    join(input, 0);
  }

  /**
   * Like {@link #restart}, for a stream that has already sent this many frames. Windows stay on its
   * grid of hops.
   */
  public void join(Input input, long received) {
    long inputHop = Math.max(1, Math.round(model.hopSeconds() * input.rateHz()));
    framesToDrop = Math.floorMod(-received, inputHop);
    firstSample = received + framesToDrop;
    frontEnd.restart(input);
    unsettled = false;
    dropTrial();
    commander.distrust();
  }

  /** Notes that this much signal was lost before the next frame. */
  public void gap(double seconds) {
    if (seconds >= HARMFUL_GAP_SECONDS) {
      frontEnd.interrupt();
    }
  }

  /**
   * Takes frames from {@code offset} up to the end of the next hop, and returns how many it took.
   */
  public int push(double[] frames, int offset, int count) {
    settle();
    if (framesToDrop > 0) {
      int dropped = (int) Math.min(framesToDrop, count);
      framesToDrop -= dropped;
      return dropped;
    }
    int taken = frontEnd.push(frames, offset, count);
    unsettled = frontEnd.atWindow();
    decided = false;
    return taken;
  }

  /** Whether the last push completed a window that has not been settled. */
  public boolean atWindow() {
    return unsettled;
  }

  /** Classifies the window that the last push completed, and adds it to the evidence. */
  public Decision decide() {
    if (!unsettled || decided) {
      throw new IllegalStateException("there is no new window to decide on");
    }
    decided = true;
    DMatrixRMaj[] window = frontEnd.window();
    Quality quality = frontEnd.quality();
    boolean scored = adaptation.classify(window, decision.probabilities);
    decision.quality = scored || quality != Quality.OK ? quality : Quality.ARTIFACT;
    decision.sample = firstSample + frontEnd.samples();
    decision.uncertainty = adaptation.uncertainty();
    decision.command = -1;
    if (decision.quality == Quality.OK) {
      commander.add(
          decision.probabilities, activity, model.rules().early(secondsSinceCue(), windowSeconds));
    } else {
      commander.distrust();
    }
    for (int k = 0; k < decision.evidence.length; k++) {
      decision.evidence[k] = commander.progress(k);
    }
    return decision;
  }

  /** Fires a command on the last decision if the evidence suffices. The decision then names it. */
  public boolean command() {
    if (!decided || decision.quality != Quality.OK) {
      return false;
    }
    decision.command = commander.fire(decision.probabilities);
    if (decision.command >= 0) {
      decision.confidence = commander.confidence(decision.command, decision.evidence.length);
    }
    return decision.command >= 0;
  }

  /**
   * Adapts to the last window, whether it was decided on or skipped. The next push does this if
   * nobody has.
   */
  public void settle() {
    if (!unsettled) {
      return;
    }
    unsettled = false;
    DMatrixRMaj[] window = frontEnd.window();
    Quality quality = decided ? decision.quality : frontEnd.quality();
    if (trial.label() >= 0 && model.rules().covers(secondsSinceCue(), windowSeconds)) {
      trial.add(window, quality);
    }
    if (quality == Quality.OK) {
      activity = decided ? adaptation.activity(window) : 0;
      boolean imagining =
          trial.label() >= 0 && !model.rules().early(secondsSinceCue(), windowSeconds);
      adaptation.takeHop(frontEnd.hops(), window, imagining ? trial.label() : -1);
    }
    frontEnd.settle();
    if (!decided) {
      // Evidence from before a skipped stretch is stale.
      commander.distrust();
    }
  }

  /**
   * Opens a trial. One that is still open is dropped, so end it first.
   *
   * @param secondsAgo how long before the newest sample the cue was given
   */
  public void startTrial(int label, double secondsAgo) {
    Objects.checkIndex(label, decision.evidence.length);
    trial.start(label, frontEnd.seconds() - secondsAgo);
    commander.startTrial();
    adaptation.cue(label);
  }

  /** Closes the open trial, if any, scores it and learns from it. */
  public Lesson endTrial() {
    int label = trial.label();
    DMatrixRMaj[] mean = trial.mean();
    dropTrial();
    return label < 0 || mean == null ? Lesson.SKIPPED : adaptation.takeLesson(mean, label);
  }

  /** Closes the open trial, if any, and learns nothing from it. */
  public void dropTrial() {
    trial.close();
    commander.endTrial();
  }

  /**
   * Evidence settles near kappa². A flawless calibration would allow so low a threshold that the
   * last moments of the previous imagery could answer a cue.
   */
  private static double halfOfUsualEvidence(Model model) {
    return Math.pow(Math.max(0, model.score().kappa()), 2) / 2;
  }

  private double secondsSinceCue() {
    return frontEnd.seconds() - trial.cueSeconds();
  }
}
