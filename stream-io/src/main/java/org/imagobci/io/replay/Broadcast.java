package org.imagobci.io.replay;

import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.Outlet;
import org.jspecify.annotations.Nullable;

/**
 * A signal outlet NAME and a marker outlet NAME-markers, sent at a chosen speed by one thread.
 * Stamps rise at the declared rate whatever the speed, so that markers keep their samples.
 */
public final class Broadcast implements AutoCloseable {
  private static final double GLANCE_SECONDS = 0.05;
  private static final double SECOND_INLET_SECONDS = 3;

  private final Pacer pacer;
  private final double rateHz;
  private final Outlet signal;
  private final @Nullable Outlet markers;
  private double[] times = new double[0];
  private double origin = Double.NaN;
  private long sent;

  public Broadcast(StreamFacts stream, boolean withMarkers, double speed) {
    pacer = new Pacer(speed);
    rateHz = stream.rateHz();
    // Markers come first, so that whoever sees the signal sees them too.
    markers =
        withMarkers
            ? new Outlet(
                StreamFacts.texts(
                    stream.name() + "-markers", "Markers", stream.sourceId() + "-markers"))
            : null;
    signal = new Outlet(speed < 1 ? stream.asPlayed() : stream);
  }

  /**
   * Waits for someone to subscribe, then briefly for the same program to open the other stream.
   * Returns false if nobody came.
   */
  public boolean awaitConsumer(double seconds) throws InterruptedException {
    double deadline = Lsl.clock() + seconds;
    while (!signal.awaitConsumer(GLANCE_SECONDS)) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      if (Lsl.clock() > deadline) {
        return markers != null
            && markers.awaitConsumer(0)
            && signal.awaitConsumer(SECOND_INLET_SECONDS);
      }
    }
    if (markers != null) {
      markers.awaitConsumer(Math.min(seconds, SECOND_INLET_SECONDS / 3));
    }
    return true;
  }

  /** Sends frames when the last of them is due. */
  public void send(double[] frames, int count) throws InterruptedException {
    if (times.length < count) {
      times = new double[count];
    }
    for (int i = 0; i < count; i++) {
      times[i] = stamp((sent + i) / rateHz);
    }
    sent += count;
    pacer.await((sent - 1) / rateHz);
    signal.push(frames, times, count);
  }

  /** Sends a marker that lies so many seconds after the first sample. */
  public void mark(double signalSeconds, String text) {
    if (markers != null) {
      markers.push(text, stamp(signalSeconds));
    }
  }

  /** Seconds of signal sent so far. */
  public double seconds() {
    return sent / rateHz;
  }

  @Override
  public void close() {
    signal.close();
    if (markers != null) {
      markers.close();
    }
  }

  private double stamp(double signalSeconds) {
    if (Double.isNaN(origin)) {
      origin = Lsl.clock();
    }
    return origin + signalSeconds;
  }
}
