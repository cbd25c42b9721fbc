package org.imagobci.server.station;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.guided.GuidedCalibration;
import org.imagobci.server.guided.Stage;
import org.imagobci.server.settings.StationSettings;
import org.imagobci.server.station.Status.State;
import org.jspecify.annotations.Nullable;

/**
 * Brings a station's stream, model and calibration together, and derives its status from them. Only
 * the decoding thread calls it, but for {@link #connection} and {@link #warnLate}.
 */
final class Conductor implements SignalSource.Listener, Stage {
  private final StationSettings settings;
  private final Sinks sinks;
  private final StationLog log;
  private final DoubleSupplier clock;
  private final GuidedCalibration calibration;
  private volatile @Nullable Connection connection;
  private @Nullable LiveDecoder decoder;
  private volatile @Nullable Status absence = Status.STARTING;
  private @Nullable String misfit;
  private @Nullable String modelFault;
  private boolean everConnected;

  Conductor(
      StationSettings settings,
      Sinks sinks,
      DoubleSupplier clock,
      Function<Stage, GuidedCalibration> calibration) {
    this.settings = settings;
    this.sinks = sinks;
    log = new StationLog(settings.name());
    this.clock = clock;
    this.calibration = calibration.apply(this);
  }

  /** The stream, while its samples are arriving. */
  @Nullable Connection connection() {
    return absence == null ? connection : null;
  }

  void warnLate(String warning) {
    log.warn(List.of(warning));
    Connection current = connection;
    if (current != null) {
      current.warnLate(warning);
    }
  }

  @Override
  public void connected(StreamDescription stream) {
    disconnect();
    if (everConnected) {
      sinks.tally().reconnects.incrementAndGet();
    }
    everConnected = true;
    log.connected(stream);
    Connection fresh = new Connection(stream, now());
    connection = fresh;
    absence = null;
    sinks.archive().connected(stream, fresh.ring());
    bind();
    calibration.signalBack(stream);
    refreshStatus();
  }

  @Override
  public void samples(double[] frames, double[] times, int count, long arrivalNanos, int backlog) {
    Connection current = connection;
    if (current == null || count == 0) {
      return;
    }
    if (absence != null) {
      absence = null;
      calibration.signalBack(current.stream());
      refreshStatus();
    }
    if (decoder != null && misfit == null) {
      decoder.accept(frames, times, count, arrivalNanos, backlog, !calibration.active());
    }
    current.write(frames, times, count);
    calibration.advance(count / current.stream().rateHz(), backlog / current.stream().rateHz());
  }

  @Override
  public void marker(double time, String code) {
    // During a calibration only its own cues may count, now and when the file is read.
    sinks.archive().mark(time, calibration.cueing() ? "external:" + code : code);
    if (decoder != null && misfit == null && !calibration.active()) {
      decoder.trials().marker(time, code);
    }
  }

  @Override
  public void gap(long missingSamples) {
    sinks.tally().lostSamples.addAndGet(missingSamples);
    if (decoder != null && connection != null && misfit == null) {
      decoder.gap(missingSamples);
    }
  }

  @Override
  public void absent(SignalSource.Absence kind, String reason) {
    State state =
        switch (kind) {
          case WAITING -> State.WAITING;
          case LOST -> State.SIGNAL_LOST;
          case UNFIT -> State.MISMATCH;
        };
    absence = new Status(state, reason);
    refreshStatus();
    if (decoder != null) {
      decoder.stalled();
    }
    calibration.signalLost();
  }

  /** The source is being closed, so its stream will not go on. */
  void sourceClosed(SignalSource.Absence kind, String reason) {
    absent(kind, reason);
    disconnect();
  }

  /** The chores between two chunks. */
  void keepUp() {
    log.keepUp();
    sinks.archive().keepUp(decoder == null || !decoder.trials().open());
    if (decoder != null) {
      decoder.checkpointIfDue();
    }
  }

  /** Swaps a model in. Clients stay connected, and get a new {@code hello}. */
  void install(LoadedModel model) {
    if (decoder != null) {
      decoder.trials().drop();
      decoder.checkpoint();
    }
    decoder = new LiveDecoder(model, settings.budgetMillis(), sinks, this::refreshStatus);
    bind();
    sinks.outputs().describe(model.model().classes(), 1 / model.model().hopSeconds());
    sinks.publisher().model(model, status());
    refreshStatus();
    sinks.publisher().adaptation(model.decoder().adaptation(), model.resumed() ? "restored" : null);
  }

  /** Says why the station lacks the model that it was meant to have. */
  void lacksModel(String reason) {
    modelFault = reason;
  }

  void startTrial(String label) {
    LiveDecoder live = withModel();
    Connection current = connection();
    if (current == null || misfit != null || calibration.active()) {
      throw new ImagoException("A trial needs a station that decodes. " + status().reason());
    }
    live.trials().startForClient(label, now(), current.newestTime());
  }

  void endTrial() {
    if (decoder != null) {
      decoder.trials().endForClient(now());
    }
  }

  void steerAdaptation(String action) {
    withModel().steer(action);
  }

  void steerCalibration(String action, JsonNode message) {
    Connection current = connection();
    calibration.steer(action, message, current == null ? null : current.stream());
  }

  void refuseWhileCalibrating() {
    if (calibration.active()) {
      throw new ImagoException("A calibration is under way. Finish or cancel it first.");
    }
  }

  /** Tells clients, ends the recording and saves a checkpoint. */
  void stop() {
    String reason = "The service is stopping.";
    calibration.abandon(reason);
    sourceClosed(SignalSource.Absence.WAITING, reason);
    if (decoder != null) {
      decoder.checkpoint();
    }
  }

  void recordingFailed() {
    String error = sinks.archive().state().error();
    if (error != null && calibration.cueing()) {
      calibration.abandon(error);
    }
    refreshStatus();
  }

  @Override
  public void announce(ObjectNode message) {
    if (decoder != null && calibration.active()) {
      decoder.trials().drop();
    }
    refreshStatus();
    sinks.publisher().calibration(message);
  }

  @Override
  public void cue(@Nullable String label) {
    sinks.publisher().send(Messages.trial(label, "calibration"));
  }

  @Override
  public double now() {
    return clock.getAsDouble();
  }

  void refreshStatus() {
    Status status = status();
    if (sinks.publisher().status(status)) {
      sinks.outputs().status(status.state().word(), status.reason());
      log.status(status);
    }
  }

  private Status status() {
    return activity().withRecordingError(sinks.archive().state().error());
  }

  private Status activity() {
    Connection current = connection;
    Status absent = absence;
    if (absent != null || current == null) {
      return Objects.requireNonNull(absent);
    }
    if (calibration.active()) {
      return new Status(State.CALIBRATING, "A calibration is under way.");
    }
    if (decoder == null) {
      String fault = modelFault == null ? "There is no model yet." : modelFault;
      return new Status(State.WAITING, fault + " Calibrate, or choose a model.");
    }
    if (misfit != null) {
      return new Status(State.MISMATCH, misfit);
    }
    return decoder.settled()
        ? new Status(State.DECODING, "The signal is from '" + current.stream().name() + "'.")
        : new Status(State.WARMING, "The filters are settling.");
  }

  private LiveDecoder withModel() {
    if (decoder == null) {
      throw new ImagoException("The station has no model. Calibrate, or choose one.");
    }
    return decoder;
  }

  /** Checks the stream against the model, which is done anew whenever either changes. */
  private void bind() {
    Connection current = connection;
    misfit = null;
    if (current == null || decoder == null) {
      return;
    }
    StreamDescription stream = current.stream();
    try {
      Binding binding =
          Binding.of(decoder.loaded().model().montage(), stream.channels(), stream.rateHz());
      decoder.join(binding.input(), current.ring().written());
      current.warn(binding.warnings());
      log.warn(binding.warnings());
    } catch (ImagoException e) {
      misfit = "'" + stream.name() + "' does not fit the model. " + e.getMessage();
      current.warn(List.of());
    }
  }

  private void disconnect() {
    if (connection == null) {
      return;
    }
    if (absence == null) {
      absence = new Status(State.SIGNAL_LOST, "The stream began again.");
    }
    connection = null;
    if (decoder != null) {
      decoder.trials().drop();
    }
    calibration.signalLost();
    sinks.archive().disconnected();
  }
}
