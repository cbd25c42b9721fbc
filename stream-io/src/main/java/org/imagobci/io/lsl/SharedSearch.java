package org.imagobci.io.lsl;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One search for all the threads that ask while it runs. Every outlet answers every search, so with
 * a search for each station the traffic would grow with the square of their number.
 */
public final class SharedSearch implements Supplier<List<Sighting>> {
  private final Supplier<List<Sighting>> search;
  private @Nullable CompletableFuture<List<Sighting>> running;
  private int askers;

  public SharedSearch(Supplier<List<Sighting>> search) {
    this.search = search;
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
