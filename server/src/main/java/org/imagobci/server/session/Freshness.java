package org.imagobci.server.session;

import org.imagobci.io.source.SignalSource;

/** Whether one stream's signal is recent enough for a command. For the decoding thread. */
public final class Freshness {
  /** Old signal is fresh again only well below the limit, so that the status does not flicker. */
  private static final double FRESH_AGAIN_SECONDS = 0.8 * SignalSource.STALE_SECONDS;

  /** A window with more than this waiting behind it fires nothing. */
  private static final double COMMAND_BEHIND_SECONDS = 0.25;

  /** A burst at the start is no fast replay. */
  private static final double SECONDS_TO_JUDGE_SPEED = 2;

  private final double rateHz;
  private long firstNanos;
  private long samples;
  private double speed = 1;
  private double seconds;
  private boolean old;

  public Freshness(double rateHz) {
    this.rateHz = rateHz;
  }

  /** Notes a chunk, and how much later than usual its source says that it has come. */
  public void arrived(int count, long arrivalNanos, double ageSeconds) {
    firstNanos = samples == 0 ? arrivalNanos : firstNanos;
    samples += count;
    double passed = (arrivalNanos - firstNanos) / 1e9;
    speed = passed < SECONDS_TO_JUDGE_SPEED ? 1 : Math.max(1, samples / rateHz / passed);
    seconds = ageSeconds;
    old = seconds > (old ? FRESH_AGAIN_SECONDS : SignalSource.STALE_SECONDS);
  }

  /** Whether even the newest sample is too old. */
  public boolean old() {
    return old;
  }

  /** How many samples the stream has sent. */
  public long samples() {
    return samples;
  }

  /**
   * Whether a window may fire with so much signal behind it. In a fast replay that is less time.
   */
  boolean allowsCommand(double behindSeconds) {
    double waited = behindSeconds / speed;
    return waited <= COMMAND_BEHIND_SECONDS && seconds + waited <= SignalSource.STALE_SECONDS;
  }
}
