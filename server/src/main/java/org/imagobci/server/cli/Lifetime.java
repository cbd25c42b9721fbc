package org.imagobci.server.cli;

import ch.qos.logback.classic.LoggerContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps a command running until its time is up, Ctrl+C or SIGTERM, and then ends what it started,
 * last first. Being asked to stop is how such a command succeeds, so it exits with 0.
 */
final class Lifetime implements AutoCloseable {
  private final Deque<Runnable> endings = new ArrayDeque<>();
  private final Thread hook = new Thread(this::onSignal, "imago-stopping");

  Lifetime() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  synchronized void atEnd(Runnable ending) {
    endings.push(ending);
  }

  /** Waits so long, or with null for a signal. */
  void await(@Nullable Double seconds) throws InterruptedException {
    long millis = seconds == null ? Long.MAX_VALUE : Math.round(seconds * 1000);
    new CountDownLatch(1).await(millis, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    end();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      LoggerFactory.getLogger(Lifetime.class).debug("A signal came while stopping.", e);
    }
  }

  private void onSignal() {
    end();
    Runtime.getRuntime().halt(0);
  }

  private synchronized void end() {
    while (!endings.isEmpty()) {
      endings.pop().run();
    }
    // Stopping the log writes out what is still in its queue.
    if (LoggerFactory.getILoggerFactory() instanceof LoggerContext log) {
      log.stop();
    }
  }
}
