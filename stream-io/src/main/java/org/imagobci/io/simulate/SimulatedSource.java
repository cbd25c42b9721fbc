package org.imagobci.io.simulate;

import java.util.List;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.replay.Pacer;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.StreamDescription;

/** A simulated person as a source of their own, without LSL. Its clock is the signal's, from 0. */
public final class SimulatedSource implements SignalSource {
  private static final double CHUNKS_PER_SECOND = 64;

  private final SimulatedEeg person;
  private final Pacer pacer;
  private final double rateHz;
  private final double[] frames;
  private final double[] times;
  private volatile long sent;

  /** A speed of 1 is real time. */
  public SimulatedSource(SimulatedEeg person, double speed) {
    this.person = person;
    pacer = new Pacer(speed);
    rateHz = person.settings().rateHz();
    times = new double[(int) Math.ceil(rateHz / CHUNKS_PER_SECOND)];
    frames = new double[times.length * person.settings().labels().size()];
  }

  @Override
  public void poll(Listener listener) {
    long first = sent;
    if (first == 0) {
      listener.connected(
          new StreamDescription(
              "simulated",
              "simulated",
              Profile.GENERIC.id(),
              rateHz,
              person.settings().channels(),
              List.of()));
    }
    try {
      pacer.await((first + times.length) / rateHz);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    }
    person.next(frames, times.length);
    for (int i = 0; i < times.length; i++) {
      times[i] = (first + i) / rateHz;
    }
    sent = first + times.length;
    listener.samples(frames, times, times.length, System.nanoTime(), 0);
  }

  @Override
  public double now() {
    return sent / rateHz;
  }

  @Override
  public void close() {
    // It holds nothing but memory.
  }
}
