package org.imagobci.io.replay;

import java.util.List;
import java.util.function.IntConsumer;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/** Plays a recording as the LSL streams NAME and NAME-markers. */
public final class Replay implements AutoCloseable {
  private static final double CHUNKS_PER_SECOND = 64;

  /** Markers travel apart from samples, so they leave this much sooner and never lose the race. */
  private static final double LEAD_SECONDS = 0.25;

  private static final double LONGEST_LEAD_OF_SIGNAL_SECONDS = 4;

  private final Recording recording;
  private final double leadSeconds;
  private final Broadcast broadcast;

  /** Publishes the streams; nothing is sent before {@link #play}. */
  public Replay(Recording recording, String name, double speed) {
    if (recording.length() == 0) {
      throw new ImagoException("The recording has no samples to play.");
    }
    this.recording = recording;
    leadSeconds = Math.min(LEAD_SECONDS * speed, LONGEST_LEAD_OF_SIGNAL_SECONDS);
    StreamFacts stream =
        StreamFacts.signal(name, "imago-replay-" + name, recording.rateHz(), recording.channels());
    broadcast = new Broadcast(stream, true, speed);
  }

  /** The markers that a recording's replay sends: its events, and 800 where one that lasts ends. */
  public static List<Event> markers(Recording recording) {
    return EndMarkers.addTo(recording.events());
  }

  /** Waits up to so long for a consumer, which then misses nothing. Returns whether one came. */
  public boolean awaitConsumer(double seconds) throws InterruptedException {
    return broadcast.awaitConsumer(seconds);
  }

  /**
   * Plays the recording once; another call carries on without a break.
   *
   * @param progress told how many samples of this pass have been sent
   */
  public void play(IntConsumer progress) throws InterruptedException {
    int chunk = (int) Math.ceil(recording.rateHz() / CHUNKS_PER_SECOND);
    double[] frames = new double[chunk * recording.channels().size()];
    List<Event> events = markers(recording);
    double start = broadcast.seconds();
    int next = 0;
    for (int from = 0; from < recording.length(); from += chunk) {
      int count = Math.min(chunk, recording.length() - from);
      double end = (from + count) / recording.rateHz() + leadSeconds;
      for (; next < events.size() && events.get(next).onsetSeconds() <= end; next++) {
        broadcast.mark(start + events.get(next).onsetSeconds(), events.get(next).code());
      }
      recording.copyFrames(from, count, frames);
      broadcast.send(frames, count);
      progress.accept(from + count);
    }
  }

  /**
   * Ends the streams. liblsl drops what a consumer has not yet read, so allow it a moment first.
   */
  @Override
  public void close() {
    broadcast.close();
  }
}
