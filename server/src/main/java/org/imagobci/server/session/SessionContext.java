package org.imagobci.server.session;

import java.util.concurrent.Executor;
import java.util.function.DoubleSupplier;
import org.imagobci.server.metrics.StationCounters;
import org.imagobci.server.output.Publisher;
import org.imagobci.server.settings.StationSettings;

/**
 * What a station lends to each of its sessions.
 *
 * @param signalClock the present on the clock of the samples, for the decoding thread
 * @param onChange called on the decoding thread when the station's status may have changed
 */
public record SessionContext(
    StationSettings settings,
    StationClock clock,
    DoubleSupplier signalClock,
    Publisher publisher,
    StationCounters counters,
    DiskThreads disk,
    Executor decodingThread,
    Runnable onChange) {
  public double now() {
    return signalClock.getAsDouble();
  }

  /** Starts long work that must not take the processor from decoding. */
  public void inBackground(String role, Runnable work) {
    Thread thread = new Thread(work, settings.name() + "-" + role);
    thread.setDaemon(true);
    thread.setPriority(Thread.MIN_PRIORITY);
    thread.start();
  }
}
