package org.imagobci.server.session;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.protocol.Replies.RecordingState;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which file a session's signal goes to: one for each connection, model and guided
 * calibration. The decoding thread calls it, and all that touches the disk runs on another.
 */
public final class SessionRecorder {
  private static final Logger LOG = LoggerFactory.getLogger(SessionRecorder.class);
  private static final long FLUSH_NANOS = 500_000_000;

  /** An hour of 64 channels at 1000 Hz. A longer run goes on in a new file, so that each loads. */
  private static final long MAX_FILE_VALUES = 3600L * 64 * 1000;

  /** Makes a file of the given kind. */
  interface Files {
    SessionFolder.NewFile create(String kind) throws IOException;
  }

  private record Recorded(StreamDescription stream, SampleRing ring) {}

  /**
   * A file being written. Its future gives the path once it is closed, or null if none was made.
   */
  private record OpenFile(RecordingFile recorder, CompletableFuture<@Nullable Path> closed) {}

  private final String station;
  private final Files files;
  private final Executor disk;
  private final SessionContext context;
  private final @Nullable String person;
  private final AtomicBoolean flushQueued = new AtomicBoolean();
  private volatile boolean enabled;
  private volatile @Nullable OpenFile open;
  private volatile @Nullable String error;
  private @Nullable Recorded signal;
  private @Nullable String model;
  private boolean calibrating;
  private long flushedNanos;
  private long flushedFrames;

  /** Begins switched off. A failure is reported through the context's {@code onChange}. */
  SessionRecorder(SessionContext context, Files files, @Nullable String person) {
    this.context = context;
    this.files = files;
    this.person = person;
    station = context.settings().name();
    disk = context.disk().recording();
  }

  /** Any thread may ask. */
  public RecordingState state() {
    OpenFile current = open;
    Path file = current == null ? null : current.recorder().file();
    return new RecordingState(
        enabled, file == null ? null : String.valueOf(file.getFileName()), error);
  }

  /** A file names one model, so another begins a new file. */
  void model(String name) {
    if (!name.equals(model)) {
      model = name;
      nextFile();
    }
  }

  boolean calibrating() {
    return calibrating;
  }

  /** Deletes files that have been closed. */
  public void delete(List<CompletableFuture<@Nullable Path>> closed) {
    disk.execute(
        () ->
            closed.stream()
                .map(file -> file.getNow(null))
                .filter(Objects::nonNull)
                .forEach(file -> file.toFile().delete()));
  }

  void connected(StreamDescription stream, SampleRing ring) {
    signal = new Recorded(stream, ring);
    nextFile();
  }

  void disconnected() {
    signal = null;
    nextFile();
  }

  /** Switches recording on or off. Switching it on also tries again after a failure. */
  public void enable(boolean on) {
    boolean changes = on != enabled || open == null;
    enabled = on;
    if (changes && !calibrating) {
      error = null;
      nextFile();
    }
  }

  /** Begins or ends a calibration's own file, which is written even while recording is off. */
  public void calibrating(boolean on) {
    calibrating = on;
    nextFile();
  }

  /** The file being written. It completes when that is closed, with null if there is none. */
  public CompletableFuture<@Nullable Path> currentFile() {
    OpenFile current = open;
    return current == null ? CompletableFuture.completedFuture(null) : current.closed();
  }

  /** Adds UTF-8 text. */
  void note(Track track, double time, byte[] text) {
    OpenFile current = open;
    if (current != null) {
      current.recorder().note(track, time, text);
    }
  }

  public void mark(double time, String code) {
    note(Track.MARKERS, time, code.getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Has the disk thread catch up, twice a second or sooner if the ring fills fast.
   *
   * @param betweenTrials whether a long file may end here
   */
  void keepUp(boolean betweenTrials) {
    OpenFile current = open;
    if (current == null || signal == null) {
      return;
    }
    SampleRing ring = signal.ring();
    long now = context.clock().nanos();
    if (betweenTrials && !calibrating && current.recorder().values() > MAX_FILE_VALUES) {
      nextFile();
    } else if ((now - flushedNanos >= FLUSH_NANOS
            || ring.written() - flushedFrames > ring.capacity() / 8)
        && !flushQueued.getAndSet(true)) {
      flushedNanos = now;
      flushedFrames = ring.written();
      disk.execute(
          () -> {
            flushQueued.set(false);
            write(current, false);
          });
    }
  }

  private void nextFile() {
    OpenFile ended = open;
    open = null;
    if (ended != null) {
      ended.recorder().stop();
      disk.execute(() -> write(ended, true));
    }
    if (signal != null && (enabled || calibrating)) {
      String kind = calibrating ? "calibration" : "run";
      RecordingFile recorder =
          new RecordingFile(
              signal.stream(), signal.ring(), about(signal.stream()), () -> create(kind));
      error = null;
      flushedNanos = context.clock().nanos() - FLUSH_NANOS;
      open = new OpenFile(recorder, new CompletableFuture<>());
    }
  }

  private Map<String, String> about(StreamDescription stream) {
    Map<String, String> about = new LinkedHashMap<>();
    about.put("person", Objects.requireNonNullElse(person, ""));
    about.put("model", Objects.requireNonNullElse(model, ""));
    about.put("station", station);
    about.put("amplifier", stream.name());
    about.put("source_id", stream.sourceId());
    about.put("profile", stream.profile());
    return about;
  }

  private SessionFolder.NewFile create(String kind) throws IOException {
    SessionFolder.NewFile file = files.create(kind);
    LOG.info("{}: recording to {}", station, file.path());
    return file;
  }

  /** Runs on the disk thread. */
  private void write(OpenFile target, boolean last) {
    if (target.closed().isDone()) {
      return;
    }
    try {
      target.recorder().flush();
      if (!last) {
        return;
      }
      target.recorder().close();
    } catch (IOException e) {
      abandon(target, e);
    }
    target.closed().complete(target.recorder().file());
  }

  private void abandon(OpenFile target, IOException cause) {
    String message = "Recording stopped: " + SessionFolder.describe(cause) + ".";
    LOG.error("{}: {} Decoding goes on.", station, message);
    try {
      target.recorder().close();
    } catch (IOException again) {
      LOG.debug("Closing it failed too.", again);
    }
    context
        .decodingThread()
        .execute(
            () -> {
              if (open == target) {
                open = null;
                error = message;
                context.onChange().run();
              }
            });
  }
}
