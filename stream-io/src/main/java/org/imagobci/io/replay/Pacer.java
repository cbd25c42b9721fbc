package org.imagobci.io.replay;

import java.util.concurrent.locks.LockSupport;
import org.imagobci.core.ImagoException;

/** Holds a sender to a speed, counted from its first wait so that delays do not add up. */
public final class Pacer {
  private final double speed;
  private boolean started;
  private long startNanos;

  /** A speed of 1 is real time. */
  public Pacer(double speed) {
    if (!(speed > 0)) {
      throw new ImagoException("The speed must be above 0; found " + speed + ".");
    }
    this.speed = speed;
  }

  /** Sleeps until so many seconds of signal are due. */
  public void await(double signalSeconds) throws InterruptedException {
    if (!started) {
      started = true;
      startNanos = System.nanoTime();
    }
    long left;
    do {
      left = (long) (signalSeconds / speed * 1e9) - (System.nanoTime() - startNanos);
      LockSupport.parkNanos(left);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    } while (left > 0);
  }
}
