package org.imagobci.server.station;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.imagobci.core.ImagoException;

/**
 * Carries work from other threads to the decoding thread, which does it between two chunks. So that
 * thread alone changes a station, and shares no lock with a client.
 */
final class Mailbox implements Executor {
  private static final long PATIENCE_SECONDS = 20;

  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  /** Waits until the task has run, and throws what it threw. */
  void call(Runnable task) {
    ask(Executors.callable(task, true));
  }

  /** Like {@link #call}, with the task's answer. */
  boolean ask(Callable<Boolean> task) {
    FutureTask<Boolean> future = new FutureTask<>(task);
    execute(future);
    try {
      return future.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (TimeoutException e) {
      future.cancel(false);
      throw new ImagoException("The station did not answer in time. Try again.", e);
    } catch (InterruptedException e) {
      future.cancel(false);
      Thread.currentThread().interrupt();
      throw new ImagoException("The service is stopping.", e);
    }
  }

  /** Runs what is waiting. */
  void drain() {
    int waiting = tasks.size();
    for (int i = 0; i < waiting; i++) {
      tasks.remove().run();
    }
  }
}
