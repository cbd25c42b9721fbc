package org.imagobci.io.live;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import org.imagobci.io.amplifier.MarkerCleaner;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.source.SignalSource.Listener;

/**
 * Puts markers on the samples' clock. A marker is stamped like the samples, or by the LSL clock
 * while the samples are not, or by a clock of its own, in which case its arrival stands in. It is
 * held until the samples reach it.
 */
final class MarkerPlacer {
  private static final double SAME_CLOCK_SECONDS = 1;
  private static final double PROMPT_SECONDS = 0.25;
  private static final double NEAR_SECONDS = 5;
  private static final double OLDEST_SECONDS = 60;
  private static final double FURTHEST_SECONDS = 3600;
  private static final double ECHO_SECONDS = 0.05;
  private static final int MOST_HELD = 10_000;
  private static final int REMEMBERED = 32;

  private record Held(double streamTime, long order, String text) {}

  private record Sent(double time, String code, boolean fromChannel) {}

  private final StreamClock clock;
  private final MarkerInbox inbox;
  private final MarkerCleaner cleaner;
  private final Queue<Held> held =
      new PriorityQueue<>(
          Comparator.comparingDouble(Held::streamTime).thenComparingLong(Held::order));
  private final Deque<Sent> sent = new ArrayDeque<>();
  private long order;

  MarkerPlacer(StreamClock clock, Profile profile, MarkerInbox inbox) {
    this.inbox = inbox;
    this.clock = clock;
    cleaner = new MarkerCleaner(profile);
  }

  /** Takes the queued markers and reports those up to a stream time. Needs a started clock. */
  void report(double untilStreamTime, Listener listener) {
    for (Marker marker = inbox.take(); marker != null; marker = inbox.take()) {
      if (held.size() < MOST_HELD) {
        held.add(new Held(streamTimeOf(marker), order++, marker.text()));
      }
    }
    for (Held next = held.peek();
        next != null && next.streamTime() <= untilStreamTime;
        next = held.peek()) {
      held.remove();
      double time = clock.timeAt(next.streamTime());
      String code = cleaner.next(time, next.text(), inbox.zeroIsCode());
      if (code != null) {
        send(new Sent(time, code, false), listener);
      }
    }
  }

  /** Reports a code that a trigger channel changed to. */
  void reportTrigger(double time, int code, Listener listener) {
    if (code != 0 || inbox.zeroIsCode()) {
      send(new Sent(time, Integer.toString(code), true), listener);
    }
  }

  private double streamTimeOf(Marker marker) {
    double likeSamples = marker.stamp() + clock.shift();
    double ahead = likeSamples - clock.streamTime();
    double offLocal = Math.abs(marker.stamp() - marker.arrival());
    boolean samplesLocal = Math.abs(clock.skew() - clock.shift()) < SAME_CLOCK_SECONDS;
    boolean markerLocal =
        offLocal < PROMPT_SECONDS || (offLocal < NEAR_SECONDS && Math.abs(ahead) > OLDEST_SECONDS);
    if (markerLocal && !samplesLocal) {
      return marker.stamp() + clock.skew();
    }
    boolean inReach = ahead > -OLDEST_SECONDS && ahead < FURTHEST_SECONDS;
    return inReach ? likeSamples : marker.arrival() + clock.skew();
  }

  /** An event that comes both in a trigger channel and in the marker stream counts once. */
  private void send(Sent event, Listener listener) {
    for (Sent earlier : sent) {
      if (earlier.fromChannel() != event.fromChannel()
          && earlier.code().equals(event.code())
          && Math.abs(earlier.time() - event.time()) < ECHO_SECONDS) {
        return;
      }
    }
    if (sent.size() == REMEMBERED) {
      sent.removeFirst();
    }
    sent.addLast(event);
    listener.marker(event.time(), event.code());
  }
}
