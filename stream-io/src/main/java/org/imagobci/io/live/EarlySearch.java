package org.imagobci.io.live;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.imagobci.io.lsl.Sighting;
import org.jspecify.annotations.Nullable;

/** A search that runs while a program starts, for the sources that it is about to open. */
final class EarlySearch {
  private static final long HOLDS_NANOS = TimeUnit.SECONDS.toNanos(2);

  private record Finished(List<Sighting> seen, long nanos) {}

  private final Supplier<List<Sighting>> search;
  private final LongSupplier clockNanos;
  private volatile @Nullable CompletableFuture<Finished> begun;

  EarlySearch(Supplier<List<Sighting>> search, LongSupplier clockNanos) {
    this.search = search;
    this.clockNanos = clockNanos;
  }

  /** Does not wait. */
  void begin() {
    begun =
        CompletableFuture.supplyAsync(
            () -> new Finished(search.get(), clockNanos.getAsLong()),
            work -> {
              Thread thread = new Thread(work, "imago-early-search");
              thread.setDaemon(true);
              thread.start();
            });
  }

  /** Waits for what it finds, unless it failed or ended long ago. They are not released. */
  List<Sighting> seen() {
    CompletableFuture<Finished> result = begun;
    return result == null
        ? List.of()
        : result.thenApply(this::unlessOld).exceptionally(failure -> List.of()).join();
  }

  private List<Sighting> unlessOld(Finished done) {
    return clockNanos.getAsLong() - done.nanos() < HOLDS_NANOS ? done.seen() : List.of();
  }
}
