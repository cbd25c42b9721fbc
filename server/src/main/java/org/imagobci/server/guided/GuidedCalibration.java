package org.imagobci.server.guided;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.guided.Paradigm.Phase;
import org.imagobci.server.record.Archive;
import org.jspecify.annotations.Nullable;

/**
 * Leads a person through the paradigm, has it recorded and has a model trained on it. The decoding
 * thread drives it. A trial's markers are written once it is complete, so whenever the calibration
 * is cut short its file holds whole trials only.
 */
public final class GuidedCalibration {
  /** While this much signal is still queued, the person saw none of what is being processed. */
  private static final double BEHIND_SECONDS = 1;

  /** One calibration, from its start to its model. */
  private static final class Sitting {
    final Plan plan;
    final Paradigm paradigm;
    final StreamDescription stream;
    final Set<CompletableFuture<@Nullable Path>> files = new LinkedHashSet<>();
    final Set<CompletableFuture<@Nullable Path>> withTrials = new LinkedHashSet<>();
    @Nullable String cued;
    double cueTime;
    boolean awaitsSignal;
    Training.@Nullable Job training;

    Sitting(Plan plan, StreamDescription stream) {
      this.plan = plan;
      this.stream = stream;
      paradigm = new Paradigm(plan, new Random());
    }
  }

  private final Stage stage;
  private final Archive archive;
  private final Training training;
  private @Nullable Sitting sitting;

  public GuidedCalibration(Stage stage, Archive archive, Training training) {
    this.stage = stage;
    this.archive = archive;
    this.training = training;
  }

  /** Whether one is being recorded or trained. */
  public boolean active() {
    return sitting != null;
  }

  /** Whether one is being recorded. */
  public boolean cueing() {
    return sitting != null && sitting.training == null;
  }

  /**
   * Acts on a client's {@code calibration} message.
   *
   * @param stream null while there is no signal
   */
  public void steer(String action, JsonNode message, @Nullable StreamDescription stream) {
    switch (action) {
      case "start" -> start(Plan.from(message), stream);
      case "pause" -> pause(beingRecorded(), false, "Paused.");
      case "resume" -> resume(beingRecorded(), stream);
      case "finish" -> finish(beingRecorded());
      case "cancel" -> end(underWay(), "cancelled", "Cancelled.");
      default ->
          throw new ImagoException(
              "'action' must be start, pause, resume, finish or cancel; found '" + action + "'.");
    }
  }

  /** Lets the signal of one chunk pass, with so much more waiting behind it. */
  public void advance(double seconds, double behindSeconds) {
    Sitting current = sitting;
    if (current == null
        || current.training != null
        || behindSeconds > BEHIND_SECONDS
        || !current.paradigm.advance(seconds)) {
      return;
    }
    Phase phase = current.paradigm.phase();
    if (phase == Phase.OVER) {
      train(current);
      return;
    }
    if (phase == Phase.CUE) {
      current.cued = current.paradigm.label();
      current.cueTime = stage.now();
      stage.cue(current.cued);
    } else if (phase == Phase.PAUSE && current.cued != null) {
      archive.mark(current.cueTime, CueCodes.markerFor(current.cued));
      archive.mark(stage.now(), CueCodes.TRIAL_END);
      current.withTrials.add(archive.currentFile());
      uncue(current);
    }
    announcePhase(current);
  }

  public void signalLost() {
    if (sitting != null && cueing() && sitting.paradigm.phase() != Phase.PAUSED) {
      pause(sitting, true, "The signal is lost. The calibration goes on when it is back.");
    }
  }

  public void signalBack(StreamDescription stream) {
    if (sitting != null && cueing()) {
      sitting.files.add(archive.currentFile());
    }
    if (sitting != null && cueing() && sitting.awaitsSignal) {
      try {
        resume(sitting, stream);
      } catch (ImagoException e) {
        pause(sitting, true, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Ends it for a reason that is not the therapist's. */
  public void abandon(String reason) {
    if (sitting != null) {
      end(sitting, "failed", reason);
    }
  }

  private void start(Plan plan, @Nullable StreamDescription stream) {
    if (sitting != null) {
      throw new ImagoException("A calibration is under way. Finish or cancel it first.");
    }
    Training.check(plan);
    if (stream == null) {
      throw new ImagoException("A calibration needs a signal. Start the amplifier, or choose it.");
    }
    Sitting fresh = new Sitting(plan, stream);
    sitting = fresh;
    archive.calibrating(true);
    fresh.files.add(archive.currentFile());
    announcePhase(fresh);
  }

  private void pause(Sitting current, boolean forSignal, String reason) {
    current.paradigm.pause();
    current.awaitsSignal = forSignal;
    uncue(current);
    stage.announce(message(current, "paused").put("message", reason));
  }

  private void resume(Sitting current, @Nullable StreamDescription stream) {
    if (stream == null) {
      throw new ImagoException("The calibration cannot go on without a signal.");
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

  private void finish(Sitting current) {
    int fewest = current.paradigm.fewestTrials();
    if (fewest < Plan.MIN_TRIALS_PER_CLASS) {
      throw new ImagoException(
          "Training needs "
              + Plan.MIN_TRIALS_PER_CLASS
              + " trials of each class, and one has "
              + fewest
              + ". Go on a little longer.");
    }
    train(current);
  }

  private void train(Sitting current) {
    current.paradigm.pause();
    uncue(current);
    archive.calibrating(false);
    Training.Listener listener =
        new Training.Listener() {
          @Override
          public void progress(String step, double fraction) {
            stage.announce(
                message(current, "training").put("step", step).put("progress", fraction));
          }

          @Override
          public void done(ObjectNode result) {
            sitting = null;
            stage.announce(message(current, "done").set("result", result));
          }

          @Override
          public void failed(String reason) {
            end(current, "failed", reason);
          }
        };
    List<CompletableFuture<@Nullable Path>> unwanted =
        archive.state().enabled() ? List.of() : List.copyOf(current.files);
    current.training =
        training.start(current.plan, List.copyOf(current.withTrials), unwanted, listener);
    listener.progress("reading the trials", 0);
  }

  private void end(Sitting current, String phase, String reason) {
    sitting = null;
    current.paradigm.pause();
    uncue(current);
    if (current.training == null) {
      archive.calibrating(false);
    } else {
      current.training.cancel();
    }
    String kept = current.withTrials.isEmpty() ? "" : " Its trials are kept among the recordings.";
    stage.announce(message(current, phase).put("message", reason + kept));
  }

  private void uncue(Sitting current) {
    if (current.cued != null) {
      current.cued = null;
      stage.cue(null);
    }
  }

  private Sitting underWay() {
    if (sitting == null) {
      throw new ImagoException("No calibration is under way.");
    }
    return sitting;
  }

  private Sitting beingRecorded() {
    Sitting current = underWay();
    if (current.training != null) {
      throw new ImagoException("The calibration is being trained; it can only be cancelled.");
    }
    return current;
  }

  private void announcePhase(Sitting current) {
    ObjectNode message = message(current, current.paradigm.phase().name().toLowerCase(Locale.ROOT));
    if (current.cued != null) {
      message.put("label", current.cued);
    }
    stage.announce(message.put("duration_s", current.paradigm.durationSeconds()));
  }

  private static ObjectNode message(Sitting current, String phase) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("type", "calibration")
        .put("phase", phase)
        .put("trial", current.paradigm.trial())
        .put("trials", current.plan.trials());
  }
}
