package org.imagobci.server.session;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.imagobci.core.ImagoException;
import org.slf4j.LoggerFactory;

/**
 * A station's two threads that may wait for the disk: one records, and one saves scores and
 * checkpoints. Each works in order, and exists only while it has work.
 */
public final class DiskThreads {
  private static final long IDLE_SECONDS = 2;

  private final ExecutorService recording;
  private final ExecutorService saving;

  public DiskThreads(String station) {
    recording = thread(station + "-recording");
    saving = thread(station + "-saving");
  }

  /** Threads that drop all work. */
  static DiskThreads none() {
    DiskThreads none = new DiskThreads("none");
    none.recording.shutdown();
    none.saving.shutdown();
    return none;
  }

  Executor recording() {
    return recording;
  }

  public Executor saving() {
    return saving;
  }

  /** Writes something small that the station can do without, and logs a failure. */
  void save(Runnable write) {
    saving.execute(
        () -> {
          try {
            write.run();
          } catch (ImagoException e) {
            LoggerFactory.getLogger(DiskThreads.class).warn(e.getMessage());
          }
        });
  }

  /** Runs a step once all the work that either thread has now is done. */
  void afterAll(Runnable step) {
    recording.execute(() -> saving.execute(step));
  }

  /** Waits, at most so long, for the work that both threads have now. */
  public void await(long seconds) {
    CountDownLatch done = new CountDownLatch(1);
    afterAll(done::countDown);
    try {
      done.await(seconds, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Finishes the work, at most until the deadline, and takes no more. */
  public void close(long deadlineNanos) throws InterruptedException {
    for (ExecutorService each : List.of(recording, saving)) {
      each.shutdown();
      each.awaitTermination(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }

  private static ExecutorService thread(String name) {
    return new ThreadPoolExecutor(
        0,
        1,
        IDLE_SECONDS,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        work -> {
          Thread thread = new Thread(work, name);
          thread.setDaemon(true);
          return thread;
        },
        new ThreadPoolExecutor.DiscardPolicy());
  }
}
