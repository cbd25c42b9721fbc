package org.imagobci.io.live;

import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Passes markers from the thread that waits for them to the one that polls for samples. */
final class MarkerInbox {
  private static final int MOST_MARKERS = 10_000;

  private final Queue<Marker> queue = new LinkedBlockingQueue<>(MOST_MARKERS);
  private volatile boolean zeroIsCode;

  /** A marker that finds the inbox full is dropped. */
  void add(Marker marker) {
    queue.offer(marker);
  }

  @Nullable Marker take() {
    return queue.poll();
  }

  void clear() {
    queue.clear();
  }

  /** Whether 0 cues a class, where it otherwise releases a trigger. */
  boolean zeroIsCode() {
    return zeroIsCode;
  }

  void zeroIsCode(boolean cues) {
    zeroIsCode = cues;
  }
}
