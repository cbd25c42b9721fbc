package org.imagobci.io.live;

/**
 * Gives samples rising times on this machine's LSL clock, whatever their stamps.
 *
 * <p>It works in two steps. <em>Stream time</em> is the stamp, moved by a shift that anchors a
 * foreign clock and closes its jumps, and never falling. A sample's <em>time</em> is its stream
 * time, except that samples are kept apart: by half a period in a burst, and by a whole one when
 * the stream runs faster than its stamps. Regular stamps on the LSL clock pass through unchanged.
 */
final class StreamClock {
  private static final double FOREIGN_SECONDS = 5;
  private static final double JUMP_BACK_SECONDS = 5;
  private static final double JUMP_AHEAD_SECONDS = 30;
  private static final double HURRIED_SECONDS = 1;
  private static final double RATE_TOLERANCE = 0.02;
  private static final double SKEW_SPAN_SECONDS = 1;
  private static final int HISTORY = 1 << 14;

  private final double period;
  private final double[] streamTimes = new double[HISTORY];
  private final double[] times = new double[HISTORY];
  private double correction;
  private long count;
  private double shift;
  private double lastStamp;
  private double lastShifted;
  private double lastArrival;
  private double step;
  private double surplus;
  private boolean hurried;
  private double skew = Double.NEGATIVE_INFINITY;
  private double earlierSkew = Double.NEGATIVE_INFINITY;
  private double skewSince;

  StreamClock(double rateHz) {
    period = 1 / rateHz;
  }

  /** Sets the offset between the sender's LSL clock and ours. */
  void correct(double seconds) {
    correction = seconds;
  }

  /** The time of the next sample, which arrived at {@code arrival} on the local clock. */
  double next(double rawStamp, double arrival) {
    double stamp = Double.isFinite(rawStamp) ? rawStamp : lastStamp + period;
    double shifted = stamp + correction + shift;
    double advance = shifted - lastShifted;
    boolean first = count == 0;
    boolean jumped =
        first
            ? Math.abs(shifted - arrival) > FOREIGN_SECONDS
            : advance < -JUMP_BACK_SECONDS || advance > JUMP_AHEAD_SECONDS + arrival - lastArrival;
    if (jumped) {
      double resumed = first ? arrival : streamTime() + period;
      shift += resumed - shifted;
      shifted = resumed;
    }
    step = first || jumped ? period : stamp - lastStamp;
    double streamTime = shifted;
    double time = shifted;
    if (!first) {
      streamTime = Math.max(shifted, streamTime());
      hurried = surplus > HURRIED_SECONDS;
      surplus = Math.max(0, surplus + (1 - RATE_TOLERANCE) * period - (streamTime - streamTime()));
      time = Math.max(streamTime, time() + (hurried ? period : period / 2));
    }
    streamTimes[slot(count)] = streamTime;
    times[slot(count++)] = time;
    lastStamp = stamp;
    lastShifted = shifted;
    lastArrival = arrival;
    return time;
  }

  /**
   * Notes that the newest sample had nothing behind it, so its arrival says how the clocks lie.
   *
   * @param lateSeconds how long it is known to have been held up
   */
  void caughtUp(double lateSeconds) {
    if (lastArrival - skewSince > SKEW_SPAN_SECONDS) {
      earlierSkew = skew;
      skew = Double.NEGATIVE_INFINITY;
      skewSince = lastArrival;
    }
    skew = Math.max(skew, streamTime() + lateSeconds - lastArrival);
  }

  boolean started() {
    return count > 0;
  }

  /** The newest stamp, corrected for the sender's machine alone. */
  double stamp() {
    return lastStamp + correction;
  }

  /** The newest stamp less the one before it; a period where the clock jumped. */
  double step() {
    return step;
  }

  /** Whether samples have been coming faster than their stamps rise. */
  boolean hurried() {
    return hurried;
  }

  /** The newest sample's time. */
  double time() {
    return times[slot(count - 1)];
  }

  /** The newest sample's stream time. */
  double streamTime() {
    return streamTimes[slot(count - 1)];
  }

  /** Stream time less corrected stamp. */
  double shift() {
    return shift;
  }

  /** Stream time less local time, for the sample that recently came quickest. */
  double skew() {
    double best = Math.max(skew, earlierSkew);
    return Double.isFinite(best) ? best : shift;
  }

  /** The time that belongs to a stream time, by the first sample at or after it. */
  double timeAt(double streamTime) {
    long sample = count - 1;
    long oldest = Math.max(0, count - HISTORY);
    while (sample > oldest && streamTimes[slot(sample - 1)] >= streamTime) {
      sample--;
    }
    return streamTime + (times[slot(sample)] - streamTimes[slot(sample)]);
  }

  private static int slot(long sample) {
    return (int) (sample & (HISTORY - 1));
  }
}
