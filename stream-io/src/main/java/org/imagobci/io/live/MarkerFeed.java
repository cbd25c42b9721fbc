package org.imagobci.io.live;

import java.util.Arrays;
import org.imagobci.io.amplifier.MarkerChannels;
import org.imagobci.io.lsl.Inlet;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.Sighting;

/** The thread that waits on one marker stream and queues what comes. It owns the inlet. */
final class MarkerFeed {
  private static final double WAIT_SECONDS = 0.25;
  private static final double ANSWER_SECONDS = 1;

  private final Sighting stream;
  private final Inlet inlet;
  private final MarkerInbox inbox;
  private final Thread thread = new Thread(this::run, "imago-markers");
  private volatile boolean stopped;

  /** Takes over an open inlet. */
  MarkerFeed(Sighting stream, Inlet inlet, MarkerInbox inbox) {
    this.stream = stream;
    this.inlet = inlet;
    this.inbox = inbox;
    thread.setDaemon(true);
    thread.start();
  }

  Sighting stream() {
    return stream;
  }

  boolean running() {
    return thread.isAlive();
  }

  void stop() throws InterruptedException {
    stopped = true;
    thread.join();
  }

  private void run() {
    try (inlet) {
      MarkerChannels channels =
          new MarkerChannels(inlet.describe(ANSWER_SECONDS).orElse(stream.facts()));
      double correction = inlet.clockCorrection(ANSWER_SECONDS).orElse(0);
      String[] texts = new String[stream.facts().channelCount()];
      double[] numbers = new double[texts.length];
      double[] stamp = new double[1];
      boolean numeric = stream.facts().numeric();
      for (int count = 0; count != Inlet.LOST && !stopped; ) {
        count =
            numeric
                ? inlet.pull(numbers, stamp, 0, 1, WAIT_SECONDS)
                : inlet.pull(texts, stamp, WAIT_SECONDS);
        if (count == 1) {
          if (numeric) {
            Arrays.setAll(texts, i -> MarkerChannels.text(numbers[i]));
          }
          for (String code : channels.next(stamp[0], texts, inbox.zeroIsCode())) {
            correction = inlet.clockCorrection(0).orElse(correction);
            inbox.add(new Marker(stamp[0] + correction, Lsl.clock(), code));
          }
        }
      }
    }
  }
}
