package org.imagobci.server.session;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class CompilerWatchTest {
  private long now = 5000;
  private long worked = 900;
  private final CompilerWatch watch = new CompilerWatch(() -> now, () -> worked);

  private boolean restsAfter(long millis, long work) {
    now += millis;
    worked += work;
    return watch.rests();
  }

  @Test
  void oneLongCompilationIsNoRest() {
    assertFalse(restsAfter(300, 0));
    assertFalse(restsAfter(100, 350));
  }

  @Test
  void restsOnceAStretchIsQuietHoweverBusyTheOneBefore() {
    assertFalse(restsAfter(500, 800));
    assertTrue(restsAfter(500, 10));
  }
}
