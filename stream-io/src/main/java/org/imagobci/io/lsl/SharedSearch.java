package org.imagobci.io.lsl;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One search for all the threads that ask while it runs. Every outlet answers every search, so with
 * a search for each station the traffic would grow with the square of their number.
 */
public final class SharedSearch implements Supplier<List<Sighting>> {
  private static final long EARLY_SEARCH_HOLDS_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** What answers the early search later than this is found by the next. */
  private static final double EARLY_ANSWER_SECONDS = 0.2;

  private record Finished(List<Sighting> seen, long nanos) {}

  private final Supplier<List<Sighting>> search;
  private @Nullable CompletableFuture<List<Sighting>> running;
  private int askers;
  private volatile @Nullable CompletableFuture<Finished> early;

  public SharedSearch(Supplier<List<Sighting>> search) {
    this.search = search;
  }

  /** Begins a short search for those who will ask {@link #early} in a moment, and does not wait. */
  public void beginEarly() {
    double seconds = Lsl.peerDelaySeconds() + EARLY_ANSWER_SECONDS;
    early =
        CompletableFuture.supplyAsync(
            () -> new Finished(Sighting.search(seconds), System.nanoTime()),
            work -> {
              Thread thread = new Thread(work, "imago-early-search");
              thread.setDaemon(true);
              thread.start();
            });
  }

  /** What the early search found, unless it failed or ended long ago. They are not released. */
  public List<Sighting> early() {
    CompletableFuture<Finished> begun = early;
    return begun == null
        ? List.of()
        : begun
            .thenApply(
                done ->
                    System.nanoTime() - done.nanos() < EARLY_SEARCH_HOLDS_NANOS
                        ? done.seen()
                        : List.<Sighting>of())
            .exceptionally(failure -> List.of())
            .join();
  }

  /** Each caller may release the sightings once. */
  @Override
  public List<Sighting> get() {
    CompletableFuture<List<Sighting>> result;
    boolean first;
    synchronized (this) {
      if (running == null) {
        running = new CompletableFuture<>();
        askers = 0;
      }
      result = running;
      first = askers++ == 0;
    }
    if (first) {
      CompletableFuture.supplyAsync(search, Runnable::run)
          .whenComplete((seen, failure) -> finish(result, seen, failure));
    }
    return result.join();
  }

  private synchronized void finish(
      CompletableFuture<List<Sighting>> result, List<Sighting> seen, @Nullable Throwable failure) {
    running = null;
    if (failure == null) {
      seen.forEach(sighting -> sighting.shareAmong(askers));
      result.complete(List.copyOf(seen));
    } else {
      result.completeExceptionally(failure);
    }
  }
}
