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

  private static final String LEARNING_REST =
      "Imago is learning what rest looks like. Relax for half a minute, with open eyes.";

  /** How many seconds of it the known rest is still worth, in a new stream or on other channels. */
  private static final double REST_TRUST_IN_NEW_STREAM = 15;

  private static final double REST_TRUST_ON_OTHER_CHANNELS = 1;

  private final Model model;
  private final double windowSeconds;
  private final Adaptation adaptation;
  private final Commander commander;
  private final EffortTracker effort;
  private final LessonChoice lessons;
  private final OpenTrial trial;
  private final RestTiming rest;
  private final Decision decision;
  private final GatedFrontEnd frontEnd;
  private long firstSample;
  private long framesToDrop;
  private boolean unsettled;
  private boolean decided;
  private List<String> lostChannels = List.of();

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
            cuedThreshold(model, allowed),
            safeguards.selfPaced().threshold(allowed));
    effort = new EffortTracker(model, adaptation, allowed);
    lessons = new LessonChoice(model, adaptation);
    trial = new OpenTrial(model);
    rest = new RestTiming(model);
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
    String fault = frontEnd.held();
    return fault == null && awaitsRest() ? LEARNING_REST : fault;
  }

  /** Whether a borrowed model still waits for the person's rest, and so holds commands. */
  public boolean awaitsRest() {
    return model.safeguards().borrowed() && (!rest.sawFirstRest() || !effort.knowsRest());
  }

  /**
   * From 0, which allows the named rate of false commands, to 1, which needs twice the evidence.
   */
  public void difficulty(double level) {
    if (!(level >= 0 && level <= 1)) {
      throw new ImagoException("The difficulty goes from 0 to 1; found " + level + ".");
    }
    commander.demand(1 + level);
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
    effort.interrupt();
    effort.doubt(REST_TRUST_IN_NEW_STREAM);
    rest.newStream();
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
    decision.activity = effort.activity();
    if (decision.quality == Quality.OK) {
      gatherEvidence();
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
    if (!decided || decision.quality != Quality.OK || awaitsRest()) {
      return false;
    }
    decision.command = commander.fire(decision.probabilities);
    if (decision.command >= 0) {
      rest.commanded(frontEnd.seconds());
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
    if (frontEnd.renewed()) {
      adaptation.forgetBorrowedMean();
      effort.forget();
      rest.forgetClean();
    }
    frontEnd.settle();
    if (!frontEnd.lostChannels().equals(lostChannels)) {
      lostChannels = frontEnd.lostChannels();
      effort.doubt(REST_TRUST_ON_OTHER_CHANNELS);
    }
    if (trial.label() >= 0 && model.rules().covers(secondsSinceCue(), windowSeconds)) {
      trial.add(window, quality, effort.excess(trial.label()));
    }
    if (decided && quality == Quality.OK) {
      effort.settle(window, atRest(), trial.open());
    } else {
      // Evidence from before a skipped stretch is stale.
      effort.interrupt();
      commander.distrust();
    }
    if (quality == Quality.OK) {
      rest.addClean(model.hopSeconds());
      boolean pause = !trial.open() && !rest.busy(frontEnd.seconds());
      if (pause) {
        lessons.addPause(window);
      }
      adaptation.takeHop(frontEnd.hops(), window, pause ? -1 : Math.max(0, trial.label()));
    }
    effort.afterHop(frontEnd.hops());
  }

  /**
   * Opens a trial. One that is still open is dropped, so end it first.
   *
   * @param secondsAgo how long before the newest sample the cue was given
   */
  public void startTrial(int label, double secondsAgo) {
    Objects.checkIndex(label, decision.evidence.length);
    open(label, secondsAgo);
  }

  /**
   * Opens a trial that asks for rest, whether or not that is a class of the model. Commands fire in
   * it as in any other trial, so they show how many are unearned.
   */
  public void startRestTrial(double secondsAgo) {
    open(model.rules().restClass(), secondsAgo);
  }

  /** Notes a cue for something that is none of the classes, so that it is not taken for rest. */
  public void otherTask(double secondsAgo) {
    rest.movementEnds(frontEnd.seconds() - secondsAgo + model.rules().toSeconds());
  }

  /** Closes the open trial, if any, scores it and learns from it. */
  public Lesson endTrial() {
    Lesson lesson = learnFromTrial();
    dropTrial();
    return lesson;
  }

  /**
   * Does the slow part of {@link #endTrial} now, for a trial that will end before the next
   * decision. No result changes, and that decision need not wait for it.
   */
  public Lesson learnFromTrial() {
    return trial.teach(lessons);
  }

  /** Closes the open trial, if any, and learns nothing from it. */
  public void dropTrial() {
    if (asksForMovement()) {
      rest.movementEnds(frontEnd.seconds());
    }
    trial.close();
    commander.endTrial();
  }

  private void open(int label, double secondsAgo) {
    dropTrial();
    double cueSeconds = frontEnd.seconds() - secondsAgo;
    rest.cued(cueSeconds);
    trial.start(label, cueSeconds);
    commander.startTrial();
    if (label >= 0) {
      adaptation.cue(label);
    }
  }

  private void gatherEvidence() {
    effort.take(decision.probabilities);
    boolean early = model.rules().early(secondsSinceCue(), windowSeconds);
    boolean lingering = commander.cued() && early && rest.busy(frontEnd.seconds());
    if (awaitsRest() || lingering) {
      commander.distrust();
    } else if (effort.knowsRest()) {
      double sinceCue = commander.cued() ? secondsSinceCue() : Double.POSITIVE_INFINITY;
      commander.addEfforts(decision.probabilities, effort.measure(sinceCue), early);
    } else {
      commander.add(decision.probabilities, decision.activity, early);
    }
  }

  private boolean atRest() {
    double now = frontEnd.seconds();
    boolean commanding = !trial.open() && commander.latched() && rest.effortMayLast(now);
    return !rest.busy(now) && !asksForMovement() && !commanding && rest.knowsMean();
  }

  private boolean asksForMovement() {
    return trial.label() >= 0 && trial.label() != model.rules().restClass();
  }

  /**
   * A cue's threshold until the person's rest is known. It must hold at rest too. And evidence
   * settles near kappa², so a flawless calibration would otherwise allow so low a threshold that
   * the last moments of the previous imagery could answer a cue.
   */
  private static double cuedThreshold(Model model, double allowed) {
    Safeguards safeguards = model.safeguards();
    double halfOfUsual = Math.pow(Math.max(0, model.score().kappa()), 2) / 2;
    boolean rested = safeguards.idle().weights().length > 0;
    double atRest = rested ? safeguards.selfPaced().threshold(allowed) : 0;
    return Math.max(safeguards.cued().threshold(allowed), Math.max(halfOfUsual, atRest));
  }

  private double secondsSinceCue() {
    return frontEnd.seconds() - trial.cueSeconds();
  }
}
