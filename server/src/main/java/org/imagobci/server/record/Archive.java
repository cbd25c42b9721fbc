package org.imagobci.server.record;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which file a station's signal goes to: one for each connection, and one for each guided
 * calibration. The decoding thread calls it, and all that touches the disk runs on another.
 */
public final class Archive {
  private static final Logger LOG = LoggerFactory.getLogger(Archive.class);
  private static final long FLUSH_NANOS = 500_000_000;

  /** An hour of 64 channels at 1000 Hz. A longer run goes on in a new file, so that each loads. */
  private static final long MAX_FILE_VALUES = 3600L * 64 * 1000;

  /** What the console shows. */
  public record State(boolean enabled, @Nullable String file, @Nullable String error) {}

  /** Makes a file of the given kind. */
  interface Files {
    DataFolder.NewFile create(String kind) throws IOException;
  }

  private record Signal(StreamDescription stream, SampleRing ring) {}

  /**
   * A file being written. Its future gives the path once it is closed, or null if none was made.
   */
  private record Take(Recorder recorder, CompletableFuture<@Nullable Path> closed) {}

  private final String station;
  private final Files files;
  private final Executor disk;
  private final Consumer<Runnable> onFailure;
  private final AtomicBoolean flushQueued = new AtomicBoolean();
  private volatile boolean enabled;
  private volatile @Nullable Take take;
  private volatile @Nullable String error;
  private @Nullable Signal signal;
  private boolean calibrating;
  private long flushedNanos;
  private long flushedFrames;

  /**
   * @param disk one thread, which may block
   * @param onFailure called on that thread when a recording fails; it runs the given step on the
   *     decoding thread, after which {@link #state} has the error
   */
  public Archive(
      String station,
      DataFolder folder,
      boolean enabled,
      Executor disk,
      Consumer<Runnable> onFailure) {
    this(station, folder::newRecording, enabled, disk, onFailure);
  }

  Archive(
      String station, Files files, boolean enabled, Executor disk, Consumer<Runnable> onFailure) {
    this.station = station;
    this.files = files;
    this.enabled = enabled;
    this.disk = disk;
    this.onFailure = onFailure;
  }

  /** Any thread may ask. */
  public State state() {
    Take current = take;
    Path file = current == null ? null : current.recorder().file();
    return new State(enabled, file == null ? null : String.valueOf(file.getFileName()), error);
  }

  public void connected(StreamDescription stream, SampleRing ring) {
    signal = new Signal(stream, ring);
    nextFile();
  }

  public void disconnected() {
    signal = null;
    nextFile();
  }

  /** Switches recording on or off. Switching it on also tries again after a failure. */
  public void enable(boolean on) {
    boolean changes = on != enabled || take == null;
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
    Take current = take;
    return current == null ? CompletableFuture.completedFuture(null) : current.closed();
  }

  /** Adds UTF-8 text. */
  public void note(Track track, double time, byte[] text) {
    Take current = take;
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
  public void keepUp(boolean betweenTrials) {
    Take current = take;
    if (current == null || signal == null) {
      return;
    }
    SampleRing ring = signal.ring();
    long now = System.nanoTime();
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
    Take ended = take;
    take = null;
    if (ended != null) {
      ended.recorder().stop();
      disk.execute(() -> write(ended, true));
    }
    if (signal != null && (enabled || calibrating)) {
      String kind = calibrating ? "calibration" : "run";
      Recorder recorder = new Recorder(signal.stream(), signal.ring(), () -> create(kind));
      error = null;
      flushedNanos = System.nanoTime() - FLUSH_NANOS;
      take = new Take(recorder, new CompletableFuture<>());
    }
  }

  private DataFolder.NewFile create(String kind) throws IOException {
    DataFolder.NewFile file = files.create(kind);
    LOG.info("{}: recording to {}", station, file.path());
    return file;
  }

  /** Runs on the disk thread. */
  private void write(Take target, boolean last) {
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

  private void abandon(Take target, IOException cause) {
    String message = "Recording stopped: " + DataFolder.describe(cause) + ".";
    LOG.error("{}: {} Decoding goes on.", station, message);
    try {
      target.recorder().close();
    } catch (IOException again) {
      LOG.debug("Closing it failed too.", again);
    }
    onFailure.accept(
        () -> {
          if (take == target) {
            take = null;
            error = message;
          }
        });
  }
}
