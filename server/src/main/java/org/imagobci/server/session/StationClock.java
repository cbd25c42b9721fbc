package org.imagobci.server.session;

import java.time.Clock;
import java.util.function.LongSupplier;

/**
 * The time by which a station judges delays and breaks.
 *
 * @param ticker nanoseconds, on the scale of the arrival times that its source reports
 * @param calendar goes on while the machine sleeps, as the ticker may not
 */
public record StationClock(LongSupplier ticker, Clock calendar) {
  public static final StationClock SYSTEM =
      new StationClock(System::nanoTime, Clock.systemDefaultZone());

  public long nanos() {
    return ticker.getAsLong();
  }
}
