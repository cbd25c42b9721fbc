package org.imagobci.io.lsl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SharedSearchTest {
  private final AtomicInteger searches = new AtomicInteger();
  private final Thread second = new Thread(() -> this.shared.get());
  private final SharedSearch shared = new SharedSearch(this::searchUntilJoined);

  @Test
  void aThreadThatAsksMeanwhileJoinsAndALaterOneStartsAfresh() throws InterruptedException {
    shared.get();
    second.join();
    assertEquals(1, searches.get());
    shared.get();
    assertEquals(2, searches.get());
  }

  @Test
  void aFailureDoesNotOutliveItsSearch() {
    SharedSearch failingOnce =
        new SharedSearch(
            () -> {
              if (searches.getAndIncrement() == 0) {
                throw new IllegalStateException();
              }
              return List.of();
            });
    assertThrows(CompletionException.class, failingOnce::get);
    assertEquals(List.of(), failingOnce.get());
  }

  private List<Sighting> searchUntilJoined() {
    if (searches.getAndIncrement() == 0) {
      second.start();
      while (second.getState() != Thread.State.WAITING) {
        LockSupport.parkNanos(1_000_000);
      }
    }
    return List.of();
  }
}
