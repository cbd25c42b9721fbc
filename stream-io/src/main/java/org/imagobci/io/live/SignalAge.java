package org.imagobci.io.live;

import static org.imagobci.io.source.SignalSource.STALE_SECONDS;

import java.util.Arrays;

/**
 * Tells from the stamps how much later than usual samples arrive.
 *
 * <p>A sample's <em>lag</em> is its arrival less its stamp. The usual lag is the least seen, and
 * may rise only as fast as a clock drifts, or at the pace that the sender has kept from the start.
 * The age is the lag beyond it. While the signal is stale nothing is forgiven, so a link that stays
 * behind stays stale.
 */
final class SignalAge {
  /** Lag that may be gained for each second of stamps: a poor clock, or counted stamps. */
  private static final double DRIFT = 0.02;

  /**
   * A sender slower than this from the start is on a link too slow for it, unless it is a player.
   */
  private static final double SLOWEST_PACE = 0.1;

  private static final double SPAN_SECONDS = 1;
  private static final double JUMP_SECONDS = 0.25;
  private static final double SECONDS_TO_MEASURE_PACE = 10;
  private static final double LONGEST_BACKLOG_SECONDS = 60;
  private static final double UNIX_SECONDS = 1e9;

  private final double period;
  private final boolean replay;

  /** Lag gained for each second of stamps, in each of the last spans. */
  private final double[] slopes = new double[5];

  private final double[] sorted = new double[slopes.length];
  private int spans;
  private boolean started;
  private boolean fromZero;
  private boolean raced;
  private boolean stampsStand;
  private boolean beganBehind;
  private double previousStamp;
  private double usual;
  private double pace;
  private double age;
  private double greatestAge;

  private double spanArrival;
  private double spanStamp;
  private double spanLag;
  private long spanSamples;

  // The least lag and its stamp, in this span and in the one before.
  private double floor = Double.POSITIVE_INFINITY;
  private double floorStamp;
  private double earlierFloor;
  private double earlierStamp;

  // The usual lag and its stamp, where the pace is measured from.
  private double baseLag;
  private double baseStamp;

  /** A replay may play at any speed. */
  SignalAge(double rateHz, boolean replay) {
    period = 1 / rateHz;
    this.replay = replay;
  }

  /**
   * The age in seconds of the newest of some samples.
   *
   * @param stamp its stamp, corrected for the sender's machine
   * @param arrival the local clock when it came
   */
  double next(double stamp, double arrival, int samples) {
    double lag = arrival - stamp;
    double step = stamp - previousStamp;
    double leap = step - samples * period;
    if (!started) {
      begin(stamp, arrival);
    } else if (leap < -JUMP_SECONDS || (leap > JUMP_SECONDS && lag < usual - JUMP_SECONDS)) {
      // No link makes stamps go back, or leap ahead of their arrival.
      followClockSetting(leap, stamp, arrival);
    } else {
      usual += step * (age > STALE_SECONDS ? pace : Math.max(pace, 0) + DRIFT);
      spanSamples += samples;
    }
    previousStamp = stamp;
    if (lag < floor) {
      floor = lag;
      floorStamp = stamp;
    }
    raced |=
        lag < spanLag - JUMP_SECONDS && lag < -SPAN_SECONDS && lag > -UNIX_SECONDS && !fromZero;
    // What was sent ahead of its time is not old before that time has come.
    usual = stampsStand ? lag : Math.min(lag, raced ? Math.max(usual, 0) : usual);
    age = lag - usual;
    if (arrival - spanArrival >= SPAN_SECONDS) {
      closeSpan(stamp);
      openSpan(stamp, arrival);
    }
    age = Math.max(0, lag - usual);
    greatestAge = age > STALE_SECONDS ? Math.max(greatestAge, age) : 0;
    return beganBehind ? Math.max(age, lag) : age;
  }

  private void begin(double stamp, double arrival) {
    started = true;
    usual = arrival - stamp;
    fromZero = Math.abs(usual) > LONGEST_BACKLOG_SECONDS && Math.abs(stamp) < UNIX_SECONDS;
    beganBehind = usual > STALE_SECONDS && usual < LONGEST_BACKLOG_SECONDS && !replay;
    openSpan(stamp, arrival);
  }

  /** Forgives as much of the change in lag as the leap of the sender's clock explains. */
  private void followClockSetting(double leap, double stamp, double arrival) {
    double rise = arrival - stamp - age - usual;
    double change = leap < 0 ? Math.min(Math.max(rise, 0), -leap) : Math.max(rise, -leap);
    usual += change;
    earlierFloor += change;
    earlierStamp -= change;
    openSpan(stamp, arrival);
    rebase(stamp);
  }

  private void openSpan(double stamp, double arrival) {
    spanStamp = stamp;
    spanLag = usual;
    spanArrival = arrival;
    spanSamples = 0;
    floor = Double.POSITIVE_INFINITY;
  }

  private void closeSpan(double stamp) {
    stampsStand = stamp - spanStamp < spanSamples * period / 4;
    if (spans > 0) {
      double rise = floor - earlierFloor;
      double seconds = Math.max(floorStamp - earlierStamp, period);
      slopes[(spans - 1) % slopes.length] = rise / seconds;
      beganBehind &= rise / seconds < -SLOWEST_PACE / 2 && floor > STALE_SECONDS;
      if (spans <= slopes.length) {
        learnPace();
      } else if (age > STALE_SECONDS) {
        acceptIfSettled();
      } else {
        refinePace(Math.abs(rise - pace * seconds) > JUMP_SECONDS && age < JUMP_SECONDS / 5);
      }
    }
    spans++;
    earlierFloor = floor;
    earlierStamp = floorStamp;
  }

  /** A stall spoils one slope, and the lower median passes over it. */
  private void learnPace() {
    double slope = spans < 2 ? 0 : medianSlope(spans);
    boolean slow = slope > DRIFT && (slope <= SLOWEST_PACE || isPlayer());
    if (slow && (isPlayer() || age < 2 * STALE_SECONDS)) {
      usual = floor + slope * (previousStamp - floorStamp);
    }
    pace = slow ? slope : 0;
    rebase(previousStamp);
  }

  private void refinePace(boolean jumped) {
    if (jumped) {
      rebase(previousStamp);
    } else if (previousStamp - baseStamp > SECONDS_TO_MEASURE_PACE && age < JUMP_SECONDS / 2) {
      double measured = (usual - baseLag) / (previousStamp - baseStamp);
      pace = Math.max(-SLOWEST_PACE, isPlayer() ? measured : Math.min(measured, SLOWEST_PACE));
    }
  }

  /**
   * A player that has paused, or a counter that has missed samples, is not late. Nor is a link that
   * has caught up but for what the clocks may have drifted meanwhile.
   */
  private void acceptIfSettled() {
    double slope = medianSlope(slopes.length);
    boolean steady = Math.abs(slope - pace) < DRIFT * (1 + pace);
    boolean catchingUp = slopes[(spans - 1) % slopes.length] < pace - 2 * DRIFT;
    if (steady && !catchingUp && (isPlayer() || age < greatestAge / 20) && isLasting()) {
      usual = floor + pace * (previousStamp - floorStamp);
      rebase(previousStamp);
    }
  }

  /** Whether the lag has been up for all the spans that the slopes cover. */
  private boolean isLasting() {
    for (double slope : slopes) {
      if (slope > pace + JUMP_SECONDS * (1 + pace)) {
        return false;
      }
    }
    return true;
  }

  private boolean isPlayer() {
    return replay || fromZero || raced;
  }

  private void rebase(double stamp) {
    baseLag = usual;
    baseStamp = stamp;
  }

  private double medianSlope(int count) {
    System.arraycopy(slopes, 0, sorted, 0, count);
    Arrays.sort(sorted, 0, count);
    return sorted[(count - 1) / 2];
  }
}
