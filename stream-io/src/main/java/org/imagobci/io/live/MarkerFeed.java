package org.imagobci.io.live;

import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import org.imagobci.io.amplifier.MarkerCleaner;
import org.imagobci.io.lsl.Inlet;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.Sighting;

/** The thread that waits on one marker stream and queues what comes. It owns the inlet. */
final class MarkerFeed {
  private static final double WAIT_SECONDS = 0.25;
  private static final double CORRECTION_WAIT_SECONDS = 1;

  private final Sighting stream;
  private final Inlet inlet;
  private final Queue<Marker> queue;
  private final Thread thread = new Thread(this::run, "imago-markers");
  private volatile boolean stopped;
  private double correction;

  /** Takes over an open inlet. Markers that find the queue full are dropped. */
  MarkerFeed(Sighting stream, Inlet inlet, BlockingQueue<Marker> queue) {
    this.stream = stream;
    this.inlet = inlet;
    this.queue = queue;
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
      correction = inlet.clockCorrection(CORRECTION_WAIT_SECONDS).orElse(0);
      if (stream.facts().numeric()) {
        readNumbers();
      } else {
        readTexts();
      }
    }
  }

  private void readTexts() {
    String[] text = new String[1];
    double[] stamp = new double[1];
    for (int count = 0; count != Inlet.LOST && !stopped; ) {
      count = inlet.pull(text, stamp, WAIT_SECONDS);
      if (count == 1) {
        offer(stamp[0], text[0]);
      }
    }
  }

  /** A stream with a rate may send its level with every sample; then only changes are events. */
  private void readNumbers() {
    double rateHz = stream.facts().rateHz();
    double[] frame = new double[stream.facts().channelCount()];
    double[] stamp = new double[1];
    double lastLevel = 0;
    double lastStamp = 0;
    for (int count = 0; count != Inlet.LOST && !stopped; ) {
      count = inlet.pull(frame, stamp, 0, 1, WAIT_SECONDS);
      if (count == 1) {
        boolean held = frame[0] == lastLevel && stamp[0] - lastStamp < WAIT_SECONDS + 1 / rateHz;
        if (rateHz == 0 || !(held || frame[0] == 0)) {
          offer(stamp[0], MarkerCleaner.code(frame[0]));
        }
        lastLevel = frame[0];
        lastStamp = stamp[0];
      }
    }
  }

  private void offer(double stamp, String text) {
    correction = inlet.clockCorrection(0).orElse(correction);
    queue.offer(new Marker(stamp + correction, Lsl.clock(), text));
  }
}
