package org.imagobci.io.live;

/** Decides how long a stream may be silent: under a second, unless it sends in longer chunks. */
final class StallWatch {
  private static final double PATIENCE_SECONDS = 0.75;
  private static final double FIRST_SAMPLE_SECONDS = 2;
  private static final double LONGEST_CHUNK_SECONDS = 4;
  private static final double CHUNK_LATENESS_SECONDS = 0.3;
  private static final double PAUSE_SECONDS = 0.2;
  private static final double BURST_SECONDS = 0.1;

  private final double rateHz;
  private double lastArrival = Double.NEGATIVE_INFINITY;
  private double burstStart;
  private long burstFrames;
  private double deadline;

  StallWatch(double rateHz) {
    this.rateHz = rateHz;
  }

  void start(double now) {
    deadline = now + FIRST_SAMPLE_SECONDS;
  }

  void arrived(int frames, double now) {
    if (now - lastArrival > PAUSE_SECONDS) {
      burstStart = now;
      burstFrames = 0;
    }
    burstFrames = now - burstStart < BURST_SECONDS ? burstFrames + frames : 0;
    double chunkSeconds = Math.min(burstFrames / rateHz, LONGEST_CHUNK_SECONDS);
    deadline = now + Math.max(PATIENCE_SECONDS, chunkSeconds + CHUNK_LATENESS_SECONDS);
    lastArrival = now;
  }

  /** Negative once the stream has stalled. */
  double secondsLeft(double now) {
    return deadline - now;
  }
}
