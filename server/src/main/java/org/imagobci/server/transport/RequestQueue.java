package org.imagobci.server.transport;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.imagobci.core.ImagoException;
import org.imagobci.server.access.RateLimit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one connection's requests one after another, and tells a flood. For its event loop. */
final class RequestQueue {
  private static final Logger LOG = LoggerFactory.getLogger(RequestQueue.class);

  private final RateLimit rate =
      new RateLimit(
          TransportLimits.MESSAGES_PER_SECOND, TransportLimits.MESSAGE_BURST, System.nanoTime());
  private final AtomicInteger unfinished = new AtomicInteger();
  private final int mostWaiting;
  private CompletableFuture<?> last = CompletableFuture.completedFuture(null);

  RequestQueue(int mostWaiting) {
    this.mostWaiting = mostWaiting;
  }

  /** Counts a request, and returns false if they come too fast or too many are waiting. */
  boolean allowsAnother() {
    return rate.allows(System.nanoTime()) && unfinished.get() < mostWaiting;
  }

  boolean idle() {
    return unfinished.get() == 0;
  }

  /** Starts the step once the one before has ended, well or badly. */
  <T> void add(Supplier<CompletionStage<T>> step) {
    unfinished.incrementAndGet();
    last =
        last.thenCompose(before -> step.get())
            .handle((result, failure) -> unfinished.decrementAndGet());
  }

  /** What to tell a client whose request failed. A fault of the service's own goes to the log. */
  static Reply explain(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause instanceof ImagoException) {
      return Reply.error(400, String.valueOf(cause.getMessage()));
    }
    if (cause instanceof RejectedExecutionException) {
      return Reply.error(503, "The service is too busy, or is stopping.");
    }
    LOG.error("A client's request failed.", cause);
    return Reply.error(500, "The request failed inside the service. Its log has the cause.");
  }
}
