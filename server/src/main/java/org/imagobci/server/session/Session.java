package org.imagobci.server.session;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Objects;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.Model;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.people.Scorer;
import org.imagobci.server.people.SessionScore;
import org.imagobci.server.people.Visit;
import org.imagobci.server.protocol.AdaptationState;
import org.imagobci.server.protocol.ClientMessage.AdaptationAction;
import org.imagobci.server.protocol.ClientMessage.SetDifficulty;
import org.imagobci.server.protocol.Difficulty;
import org.imagobci.server.protocol.StationSetup;
import org.imagobci.server.settings.StationSettings;
import org.jspecify.annotations.Nullable;

/**
 * One person, or nobody, at one station. It owns their signal, model, checkpoint, recording and
 * score, and shares none of them with another session. Only the decoding thread changes it.
 */
public final class Session {
  /** How far the model is from giving commands. */
  public enum Readiness {
    NO_MODEL,
    MISFIT,
    FITTING,
    WARMING,
    READY
  }

  private final SessionContext context;
  private final @Nullable Visit visit;
  private final SessionFolder folder;
  private final SessionRecorder recorder;
  private final Checkpoints checkpoints;
  private final ModelStore models;
  private final Scorer scorer;
  private final TrialLog trials;
  private final SessionDecoding decoding;
  private volatile @Nullable StreamBuffer buffer;
  private @Nullable String affectedSide;
  private @Nullable String modelFault;
  private @Nullable LiveDecoder introduced;
  private boolean calibrating;
  private boolean zeroIsCode;
  private boolean closed;

  /**
   * Touches neither disk nor clients yet.
   *
   * @param visit null for nobody, whose files are the station's
   */
  public Session(SessionContext context, @Nullable Visit visit) {
    this.context = context;
    this.visit = visit;
    StationSettings settings = context.settings();
    folder =
        visit == null
            ? SessionFolder.ofStation(settings.data(), settings.name())
            : new SessionFolder(visit.folder());
    recorder = new SessionRecorder(context, folder::newRecording, person());
    checkpoints = new Checkpoints(settings.name(), folder, context.disk().saving());
    models = new ModelStore(context, folder, checkpoints, visit != null);
    scorer = new Scorer(visit, context.clock().calendar(), context.disk().saving(), this::scored);
    trials = new TrialLog(context, recorder, scorer);
    decoding = new SessionDecoding(context, models, this::takeIntoUse);
  }

  public @Nullable Visit visit() {
    return visit;
  }

  public @Nullable String person() {
    return visit == null ? null : visit.id();
  }

  public SessionFolder folder() {
    return folder;
  }

  public ModelStore models() {
    return models;
  }

  public SessionRecorder recorder() {
    return recorder;
  }

  public @Nullable LoadedModel model() {
    return decoding.model();
  }

  /** The stream, from its connection until it ends for good. */
  public @Nullable StreamBuffer buffer() {
    return buffer;
  }

  public List<String> modelWarnings() {
    return decoding.warnings();
  }

  public void affectedSide(@Nullable String side) {
    affectedSide = side;
  }

  /** Begins on a stream that has already sent so many samples. */
  public void connected(StreamDescription stream, Freshness freshness, long received) {
    StreamBuffer fresh = new StreamBuffer(stream, freshness, received, context.now());
    buffer = fresh;
    recorder.connected(stream, fresh.ring());
    scorer.connected(stream, fresh.ring());
    decoding.follow(calibrating ? null : fresh);
  }

  public void disconnected() {
    buffer = null;
    decoding.follow(null);
    recorder.disconnected();
  }

  /** Puts a chunk into the ring, and decodes it from there. */
  public void samples(double[] frames, double[] times, int count, long arrivalNanos, int backlog) {
    StreamBuffer current = buffer;
    if (current == null) {
      return;
    }
    current.write(frames, times, count);
    LiveDecoder live = decoding.running();
    if (live != null) {
      live.read(current, arrivalNanos, backlog);
    }
  }

  public void marker(double time, String code) {
    // During a calibration only its own cues may count, now and when the file is read.
    recorder.mark(time, recorder.calibrating() ? "external:" + code : code);
    decoding.marker(time, code);
  }

  public void gap(long missingSamples) {
    interrupt();
    LiveDecoder live = decoding.running();
    if (live != null) {
      live.gap(missingSamples);
    }
  }

  /** The signal has stopped, or has fallen behind. */
  public void stalled() {
    interrupt();
    LiveDecoder live = decoding.running();
    if (live != null) {
      live.stalled();
    }
  }

  /** The chores between two chunks. */
  public void keepUp() {
    recorder.keepUp(trials.openBy() == null);
    LiveDecoder live = decoding.running();
    if (live != null) {
      live.checkpointIfDue();
    }
  }

  /** Swaps a model in. */
  public void use(LoadedModel model) {
    decoding.use(model);
  }

  /** Turns to the starter, unless it is in use in just this way. */
  public void use(StarterChoice choice) {
    if (!choice.equals(decoding.starter()) || decoding.misfit() != null) {
      decoding.use(choice);
    }
  }

  /** Says why the session lacks the model that it was meant to have. */
  public void lacksModel(String reason) {
    modelFault = reason;
  }

  /** While a calibration lasts the model in use is given no signal, so it cannot adapt to it. */
  public void calibrating(boolean on) {
    calibrating = on;
    decoding.follow(on ? null : buffer);
  }

  /** Tells clients what a calibration asks the person to imagine; null ends that trial. */
  public void cue(@Nullable String label) {
    trials.end(false);
    if (label != null) {
      trials.start(label, TrialLog.CALIBRATION, 0);
    }
  }

  public void calibrated(Model.Score score) {
    scorer.calibrated(score);
  }

  /** Opens a client's trial, and says whether a model was decoding to take it. */
  public boolean startTrial(String label) {
    LiveDecoder live = decoding.running();
    StreamBuffer current = buffer;
    if (live == null || current == null) {
      return false;
    }
    live.labels()
        .startForClient(label, context.now(), current.newestTime(), current.freshness().old());
    return true;
  }

  public void endTrial(boolean abandoned) {
    LiveDecoder live = decoding.running();
    if (live != null) {
      live.labels().endForClient(context.now(), abandoned);
    }
  }

  public void steerAdaptation(AdaptationAction action) {
    withModel().steer(action);
  }

  public void difficulty(SetDifficulty wish) {
    Difficulty now = trials.difficulty();
    trials.difficulty(
        new Difficulty(
            Objects.requireNonNullElse(wish.level(), now.level()),
            Objects.requireNonNullElse(wish.follow(), now.follow())));
  }

  /** Sends a command that nobody earned, for a game's developer. */
  public void fire(String label) {
    List<String> labels =
        withModel().loaded().model().classes().stream()
            .filter(each -> !each.equals(TrialLog.REST))
            .toList();
    if (!labels.contains(label)) {
      throw new ImagoException(
          "The label '" + label + "' is none of the commands " + String.join(", ", labels) + ".");
    }
    trials.command(Math.max(0, context.counters().decisions() - 1), label, 1, context.now(), true);
  }

  public StationSetup setup() {
    LoadedModel loaded = model();
    Model model = loaded == null ? null : loaded.model();
    StarterChoice starter = decoding.starter();
    String starterName = starter == null ? null : Starter.NAME;
    List<String> starterClasses = starter == null ? List.of() : starter.rules().classes();
    return new StationSetup(
        person(),
        affectedSide,
        loaded == null ? starterName : loaded.name(),
        model == null ? starterClasses : model.classes(),
        model == null ? starterName : model.decoder(),
        model == null ? null : LoadedModel.aboveChance(model.score()),
        model == null ? 0 : model.windowSeconds(),
        model == null ? 0 : model.hopSeconds(),
        context.settings().budgetMillis(),
        context.settings().demo());
  }

  /** How far the model had adapted when it came into use; null once that has been asked. */
  public @Nullable AdaptationState takeIntroduction() {
    LiveDecoder live = decoding.decoder();
    if (live == null || live == introduced) {
      return null;
    }
    introduced = live;
    LoadedModel loaded = live.loaded();
    return AdaptationState.of(loaded.decoder().adaptation(), loaded.resumed() ? "restored" : null);
  }

  public Readiness readiness() {
    LiveDecoder live = decoding.decoder();
    if (decoding.misfit() != null) {
      return Readiness.MISFIT;
    }
    if (live == null) {
      return decoding.starter() == null ? Readiness.NO_MODEL : Readiness.FITTING;
    }
    return live.settled() ? Readiness.READY : Readiness.WARMING;
  }

  /** Why there is no model, or why it does not fit. */
  public String fault() {
    String lack = visit == null ? "There is no model yet." : visit.id() + " has no model yet.";
    String misfit = decoding.misfit();
    return misfit != null
        ? misfit
        : Objects.requireNonNullElse(modelFault, lack) + " Calibrate, or choose a model.";
  }

  /** Whether the marker 0 cues one of the classes, where it otherwise only releases a trigger. */
  public boolean zeroIsCode() {
    return zeroIsCode;
  }

  /** Whether a client and a marker stream both label trials. */
  public boolean labelledTwice() {
    LiveDecoder live = decoding.running();
    return live != null && live.labels().rivalry();
  }

  /** Ends the recording, saves the checkpoint and the score, and then frees the person. */
  public void close() {
    closed = true;
    disconnected();
    scorer.close();
    context
        .disk()
        .afterAll(
            () -> {
              models.close();
              if (visit != null) {
                visit.close();
              }
            });
  }

  private void interrupt() {
    StreamBuffer current = buffer;
    if (current != null) {
      current.interrupt();
    }
  }

  private LiveDecoder withModel() {
    LiveDecoder live = decoding.decoder();
    if (live == null) {
      throw new ImagoException("The station has no model. Calibrate, or choose one.");
    }
    return live;
  }

  private LiveDecoder takeIntoUse(LoadedModel loaded) {
    zeroIsCode = CueCodes.namesZero(loaded.model().rules().codes());
    recorder.model(loaded.name());
    scorer.model(loaded.name(), loaded.model().classes());
    LoadedModel.Stored stored = loaded.stored();
    if (visit != null && stored != null) {
      context.disk().save(() -> visit.use(stored.file(), loaded.mode()));
    }
    return new LiveDecoder(loaded, context, recorder, trials, checkpoints);
  }

  /** Called on a disk thread. The next person's clients must not get this one's last score. */
  private void scored(SessionScore score) {
    JsonNode json = score.json();
    context
        .decodingThread()
        .execute(
            () -> {
              if (!closed) {
                context.publisher().score(json);
              }
            });
  }
}
