package org.imagobci.server.guided;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.Model;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.guided.Paradigm.Phase;
import org.imagobci.server.protocol.CalibrationPlan;
import org.imagobci.server.protocol.ClientMessage.CalibrationAction;
import org.imagobci.server.protocol.ServerMessage.CalibrationMessage;
import org.imagobci.server.protocol.ServerMessage.CalibrationResult;
import org.imagobci.server.protocol.ServerMessage.PhaseDetail;
import org.imagobci.server.session.LoadedModel;
import org.imagobci.server.session.Session;
import org.imagobci.server.session.SessionContext;
import org.imagobci.server.session.SessionRecorder;
import org.jspecify.annotations.Nullable;

/**
 * Leads a session's person through the paradigm, has it recorded and has a model trained on it. The
 * decoding thread drives it. A trial's markers are written once it is complete, so whenever the
 * calibration is cut short its file holds whole trials only.
 */
public final class GuidedCalibration {
  /** While this much signal is still queued, the person saw none of what is being processed. */
  private static final double BEHIND_SECONDS = 1;

  /** One calibration, from its start to its model. */
  private final class CalibrationRun implements Training.Listener {
    final CalibrationPlan plan;
    final Paradigm paradigm;
    final StreamDescription stream;
    final Set<CompletableFuture<@Nullable Path>> files = new LinkedHashSet<>();
    final Set<CompletableFuture<@Nullable Path>> withTrials = new LinkedHashSet<>();

    /** The connection that shows the cues; null where it is driven over plain HTTP. */
    @Nullable Object display;

    @Nullable String cued;
    double cueTime;
    boolean awaitsSignal;
    @Nullable Training training;

    CalibrationRun(CalibrationPlan plan, StreamDescription stream) {
      this.plan = plan;
      this.stream = stream;
      paradigm = new Paradigm(plan, new Random());
    }

    @Override
    public void progress(String step, double fraction) {
      announce(this, "training", PhaseDetail.training(step, fraction));
    }

    @Override
    public void done(CalibrationResult result, Model.Score score, @Nullable LoadedModel model) {
      session.calibrating(false);
      session.calibrated(score);
      if (model != null) {
        session.use(model);
      }
      if (!recorder.state().enabled()) {
        recorder.delete(List.copyOf(files));
      }
      // Clients wait for the new hello, then for this, then for the status that follows.
      announce(this, "done", PhaseDetail.done(result));
      run = null;
      context.onChange().run();
    }

    @Override
    public void failed(String reason) {
      end(this, "failed", reason);
    }
  }

  private final SessionContext context;
  private final Session session;
  private final SessionRecorder recorder;
  private @Nullable CalibrationRun run;

  public GuidedCalibration(SessionContext context, Session session) {
    this.context = context;
    this.session = session;
    recorder = session.recorder();
  }

  /** Whether one is being recorded or trained. */
  public boolean active() {
    return run != null;
  }

  /**
   * Begins one. None may be under way.
   *
   * @param stream null while there is no signal
   * @param connection the client that asks, and so shows the cues; null over plain HTTP
   */
  public void start(
      CalibrationPlan plan, @Nullable StreamDescription stream, @Nullable Object connection) {
    Training.check(plan);
    if (stream == null) {
      throw new ImagoException("A calibration needs a signal. Start the amplifier, or choose it.");
    }
    CalibrationRun fresh = new CalibrationRun(plan, stream);
    fresh.display = connection;
    run = fresh;
    session.calibrating(true);
    recorder.calibrating(true);
    fresh.files.add(recorder.currentFile());
    announcePhase(fresh);
  }

  /** Acts on a client's message, with the parameters of {@link #start}. */
  public void steer(
      CalibrationAction action, @Nullable StreamDescription stream, @Nullable Object connection) {
    switch (action) {
      case PAUSE -> pause(beingRecorded(), false, "Paused.");
      case RESUME -> {
        CalibrationRun current = beingRecorded();
        resume(current, stream);
        current.display = connection;
      }
      case FINISH -> finish(beingRecorded());
      case CANCEL -> end(underWay(), "cancelled", "Cancelled.");
    }
  }

  /** Lets the signal of one chunk pass, with so much more waiting behind it. */
  public void advance(double seconds, double behindSeconds) {
    CalibrationRun current = cueing();
    if (current == null || behindSeconds > BEHIND_SECONDS || !current.paradigm.advance(seconds)) {
      return;
    }
    Phase phase = current.paradigm.phase();
    if (phase == Phase.OVER) {
      train(current);
      return;
    }
    if (phase == Phase.CUE) {
      current.cued = current.paradigm.label();
      current.cueTime = context.now();
      session.cue(current.cued);
    } else if (phase == Phase.PAUSE && current.cued != null) {
      recorder.mark(current.cueTime, CueCodes.markerFor(current.cued));
      recorder.mark(context.now(), CueCodes.TRIAL_END);
      current.withTrials.add(recorder.currentFile());
      uncue(current);
    }
    announcePhase(current);
  }

  public void signalLost() {
    CalibrationRun current = cueing();
    if (current != null && current.paradigm.phase() != Phase.PAUSED) {
      pause(current, true, "The signal is lost. The calibration goes on when it is back.");
    }
  }

  public void signalBack(StreamDescription stream) {
    CalibrationRun current = cueing();
    if (current == null) {
      return;
    }
    current.files.add(recorder.currentFile());
    if (current.awaitsSignal) {
      try {
        resume(current, stream);
      } catch (ImagoException e) {
        pause(current, true, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Cues that nobody sees would become trials of someone who does nothing. */
  public void left(Object connection) {
    CalibrationRun current = cueing();
    if (current != null && connection.equals(current.display)) {
      pause(current, false, "The screen that showed the cues is gone. Open it again, and resume.");
    }
  }

  /** Ends it if its trials can no longer be recorded. */
  public void checkRecording() {
    String error = cueing() == null ? null : recorder.state().error();
    if (error != null) {
      abandon(error);
    }
  }

  /** Ends it, if one is under way, for a reason that is not the therapist's. */
  public void abandon(String reason) {
    if (run != null) {
      end(run, "failed", reason);
    }
  }

  /** Ends it, if one is under way. */
  public void cancel(String reason) {
    if (run != null) {
      end(run, "cancelled", reason);
    }
  }

  private void pause(CalibrationRun current, boolean forSignal, String reason) {
    current.paradigm.pause();
    current.awaitsSignal = forSignal;
    uncue(current);
    announce(current, "paused", PhaseDetail.because(reason));
  }

  private void resume(CalibrationRun current, @Nullable StreamDescription stream) {
    if (stream == null) {
      throw new ImagoException("The calibration cannot go on without a signal.");
    }
    if (!stream.name().equals(current.stream.name())) {
      throw new ImagoException(
          "The calibration began on '%s', and cannot go on with '%s'. Bring it back, or finish."
              .formatted(current.stream.name(), stream.name()));
    }
    if (!stream.channels().equals(current.stream.channels())) {
      throw new ImagoException(
          "The stream came back with other channels. Set the amplifier as it was, or finish.");
    }
    if (current.paradigm.phase() == Phase.PAUSED) {
      current.awaitsSignal = false;
      current.paradigm.resume();
      announcePhase(current);
    }
  }

  private void finish(CalibrationRun current) {
    int fewest = current.paradigm.fewestTrials();
    if (fewest < CalibrationPlan.MIN_TRIALS_PER_CLASS) {
      throw new ImagoException(
          "Training needs %d trials of each class, and one has %d. Go on a little longer."
              .formatted(CalibrationPlan.MIN_TRIALS_PER_CLASS, fewest));
    }
    train(current);
  }

  private void train(CalibrationRun current) {
    current.paradigm.pause();
    uncue(current);
    recorder.calibrating(false);
    current.training = new Training(context, session, current);
    current.training.start(current.plan, List.copyOf(current.withTrials));
    current.progress("reading the trials", 0);
  }

  private void end(CalibrationRun current, String phase, String reason) {
    run = null;
    current.paradigm.pause();
    uncue(current);
    if (current.training == null) {
      recorder.calibrating(false);
    } else {
      current.training.cancel();
    }
    session.calibrating(false);
    String kept = current.withTrials.isEmpty() ? "" : " Its trials are kept among the recordings.";
    announce(current, phase, PhaseDetail.because(reason + kept));
  }

  private void uncue(CalibrationRun current) {
    if (current.cued != null) {
      current.cued = null;
      session.cue(null);
    }
  }

  /** The run, while it is being recorded. */
  private @Nullable CalibrationRun cueing() {
    return run != null && run.training == null ? run : null;
  }

  private CalibrationRun underWay() {
    if (run == null) {
      throw new ImagoException("No calibration is under way.");
    }
    return run;
  }

  private CalibrationRun beingRecorded() {
    CalibrationRun current = underWay();
    if (current.training != null) {
      throw new ImagoException("The calibration is being trained; it can only be cancelled.");
    }
    return current;
  }

  private void announcePhase(CalibrationRun current) {
    announce(
        current,
        current.paradigm.phase().name().toLowerCase(Locale.ROOT),
        PhaseDetail.shown(current.cued, current.paradigm.durationSeconds()));
  }

  private void announce(CalibrationRun current, String phase, PhaseDetail detail) {
    context.onChange().run();
    context
        .publisher()
        .calibration(new CalibrationMessage(phase, current.paradigm.trial(), current.plan, detail));
  }
}
