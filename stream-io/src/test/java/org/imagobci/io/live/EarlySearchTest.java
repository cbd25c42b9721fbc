package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.imagobci.io.lsl.Sighting;
import org.junit.jupiter.api.Test;

class EarlySearchTest {
  private final AtomicLong nanos = new AtomicLong();

  @Test
  void whatItFoundHoldsForAMomentOnly() {
    List<Sighting> found = new ArrayList<>();
    EarlySearch search = new EarlySearch(() -> found, nanos::get);
    assertNotSame(found, search.seen());
    search.begin();
    assertSame(found, search.seen());
    nanos.set(TimeUnit.SECONDS.toNanos(3));
    assertNotSame(found, search.seen());
  }

  @Test
  void aFailureIsLeftToTheNextSearch() {
    EarlySearch search =
        new EarlySearch(
            () -> {
              throw new IllegalStateException();
            },
            nanos::get);
    search.begin();
    assertEquals(List.of(), search.seen());
  }
}
