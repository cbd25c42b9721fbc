package org.imagobci.server.station;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.imagobci.core.ImagoException;
import org.imagobci.server.guided.GuidedCalibration;
import org.imagobci.server.guided.Training;
import org.imagobci.server.output.Outputs;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.record.Archive;
import org.imagobci.server.record.Checkpoints;
import org.imagobci.server.record.DataFolder;
import org.imagobci.server.settings.StationSettings;
import org.jspecify.annotations.Nullable;

/**
 * One amplifier, one model and their clients. This is its face to other threads: it reads what the
 * decoding thread has published, and posts their wishes to it.
 */
final class Station implements StationPort {
  private final StationSettings settings;
  private final Mailbox mailbox = new Mailbox();
  final ExecutorService recordingThread;
  private final ExecutorService checkpointThread;
  private final Sinks sinks;
  private final Shelf shelf;
  private final DecodingThread decoding;
  private final Conductor conductor;
  private final Thread thread;
  private @Nullable LoadedModel first;

  /** Opens no stream and starts no thread yet. */
  Station(StationSettings settings, Sources sources) {
    this.settings = settings;
    String name = settings.name();
    DataFolder folder = new DataFolder(settings.data(), name);
    recordingThread = Executors.newSingleThreadExecutor(work -> thread(work, "recording"));
    checkpointThread = Executors.newSingleThreadExecutor(work -> thread(work, "checkpoints"));
    sinks =
        new Sinks(
            new Publisher(settings),
            new Outputs(name, settings.lslOutput(), settings.oscTargets()),
            new Archive(name, folder, settings.record(), recordingThread, this::recordingFailed),
            new Checkpoints(name, folder, checkpointThread),
            new Tally());
    shelf = new Shelf(settings, folder, sinks.checkpoints());
    decoding = new DecodingThread(name, settings.source(), sources, mailbox);
    Training training = new Training(name, folder, mailbox, this::prepare, this::hasSoundModel);
    conductor =
        new Conductor(
            settings,
            sinks,
            decoding::now,
            stage -> new GuidedCalibration(stage, sinks.archive(), training));
    thread = thread(() -> decoding.run(conductor, this::warmUp), "decoding");
  }

  /**
   * Reads the model that the settings name, so that the first client's {@code hello} has it.
   *
   * @throws ImagoException if it is unusable; the station can still start, and then says why
   */
  void loadModel() {
    Path file = settings.model();
    if (file != null) {
      try {
        LoadedModel model = shelf.load(file);
        first = model;
        conductor.install(model);
      } catch (ImagoException e) {
        conductor.lacksModel(String.valueOf(e.getMessage()));
        throw e;
      }
    }
  }

  void start() {
    thread.start();
  }

  /** Begins to stop, and does not wait. */
  void stop() {
    decoding.stop();
  }

  /** Waits, at most until the deadline, for clients to be told and files to be closed. */
  void awaitStop(long deadlineNanos) throws InterruptedException {
    TimeUnit.NANOSECONDS.timedJoin(thread, deadlineNanos - System.nanoTime());
    for (ExecutorService writer : List.of(recordingThread, checkpointThread)) {
      writer.shutdown();
      writer.awaitTermination(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
    sinks.outputs().close();
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public boolean decoding() {
    return sinks.publisher().status().state() == Status.State.DECODING;
  }

  @Override
  public ObjectNode state() {
    ObjectNode state = sinks.publisher().state();
    Connection connection = conductor.connection();
    state.set("stream", connection == null ? null : connection.describe());
    Archive.State recording = sinks.archive().state();
    state
        .putObject("recording")
        .put("enabled", recording.enabled())
        .put("file", recording.file())
        .put("error", recording.error());
    Counters counters = counters();
    Histogram latency = counters.latencyMicros();
    state
        .putObject("latency_us")
        .put("p50", latency.getValueAtPercentile(50))
        .put("p99", latency.getValueAtPercentile(99))
        .put("max", latency.getMaxValue());
    return state
        .put("decisions", counters.decisions())
        .put("late", counters.late())
        .put("skipped", counters.skipped())
        .put("commands", counters.commands());
  }

  @Override
  public List<byte[]> greeting() {
    return sinks.publisher().greeting();
  }

  @Override
  public void listen(Listener listener) {
    sinks.publisher().listen(listener);
  }

  @Override
  public boolean receive(String type, JsonNode message) {
    Runnable task =
        switch (type) {
          case "trial-start" -> () -> conductor.startTrial(text(message, "label"));
          case "trial-end" -> conductor::endTrial;
          case "adaptation" -> () -> conductor.steerAdaptation(text(message, "action"));
          case "calibration" -> () -> conductor.steerCalibration(text(message, "action"), message);
          case "recording" -> () -> record(message.path("enabled"));
          case "select-stream" -> () -> selectStream(message);
          case "select-model" -> selectModel(text(message, "model"));
          default -> null;
        };
    if (task != null) {
      mailbox.call(task);
    }
    return task != null;
  }

  @Override
  public Optional<Resource> resource(List<String> path, Map<String, String> query) {
    if (path.size() == 3 && path.get(0).equals("models") && path.get(2).equals("report")) {
      return shelf.report(path.get(1)).map(page -> new Resource("text/html; charset=utf-8", page));
    }
    LoadedModel active = sinks.publisher().model();
    JsonNode reply =
        switch (path.size() == 1 ? path.get(0) : "") {
          case "models" -> shelf.models(active == null ? null : active.file());
          case "recordings" -> shelf.recordings();
          case "signal" -> traces(query.getOrDefault("since", "0"));
          default -> null;
        };
    return Optional.ofNullable(reply)
        .map(node -> new Resource("application/json", Messages.bytes(node)));
  }

  @Override
  public Counters counters() {
    return sinks.tally().counters();
  }

  private void warmUp() {
    LoadedModel model = first;
    first = null;
    if (model != null) {
      shelf.introduce(model);
      Warmup.run(model, settings);
    }
  }

  /** Does the slow part of a swap on the calling thread, and returns the decoding thread's part. */
  private Runnable prepare(Path file) {
    LoadedModel model = shelf.load(file);
    LoadedModel active = sinks.publisher().model();
    if (active != null
        && active.file().equals(file)
        && active.fingerprint().equals(model.fingerprint())) {
      return () -> {};
    }
    shelf.introduce(model);
    Warmup.run(model, settings);
    return () -> conductor.install(model);
  }

  private boolean hasSoundModel() {
    LoadedModel active = sinks.publisher().model();
    return active != null && active.model().score().aboveChance();
  }

  private Runnable selectModel(String name) {
    Runnable swap = prepare(shelf.find(name));
    return () -> {
      conductor.refuseWhileCalibrating();
      swap.run();
    };
  }

  private void selectStream(JsonNode message) {
    conductor.refuseWhileCalibrating();
    String markers = message.hasNonNull("markers") ? text(message, "markers") : null;
    decoding.select(text(message, "stream"), markers, conductor);
  }

  private void record(JsonNode enabled) {
    if (!enabled.isBoolean()) {
      throw new ImagoException("'enabled' must be true or false.");
    }
    sinks.archive().enable(enabled.booleanValue());
    conductor.refreshStatus();
  }

  private void recordingFailed(Runnable note) {
    mailbox.execute(
        () -> {
          note.run();
          conductor.recordingFailed();
        });
  }

  private JsonNode traces(String since) {
    if (!since.matches("\\d{1,18}")) {
      throw new ImagoException("'since' must be 0, or the 'next' of the last reply.");
    }
    Connection connection = conductor.connection();
    return connection == null ? SignalView.noTraces() : connection.traces(Long.parseLong(since));
  }

  private Thread thread(Runnable work, String role) {
    Thread made = new Thread(work, settings.name() + "-" + role);
    made.setDaemon(true);
    return made;
  }

  private static String text(JsonNode message, String field) {
    JsonNode value = message.path(field);
    if (!value.isTextual() || value.textValue().isEmpty()) {
      throw new ImagoException("The message needs '" + field + "', as text.");
    }
    return value.textValue();
  }
}
