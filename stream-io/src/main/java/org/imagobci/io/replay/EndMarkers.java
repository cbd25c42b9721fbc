package org.imagobci.io.replay;

import java.util.ArrayList;
import java.util.List;
import org.imagobci.io.recording.Event;

/** LSL markers have no duration, so a cue that lasts is followed by the marker of a trial's end. */
final class EndMarkers {
  private static final String TRIAL_START = "768";
  private static final String TRIAL_END = "800";

  /** Some formats give every marker the length of a sample, or of the picture that showed it. */
  private static final double SHORTEST_SECONDS = 0.5;

  /** A trial ends by itself after this long, unless its model says otherwise. */
  private static final double USUAL_SPAN_SECONDS = 4;

  private static final double ROUNDING_SECONDS = 0.05;

  private EndMarkers() {}

  /**
   * The events in time order, with an end for each that lasts. An event that overlaps another gets
   * none, since that could cut the other's trial short.
   */
  static List<Event> addTo(List<Event> events) {
    List<Event> markers = new ArrayList<>();
    double coveredUntil = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      markers.add(event);
      if (event.durationSeconds() <= SHORTEST_SECONDS || event.code().equals(TRIAL_START)) {
        continue;
      }
      double end = event.onsetSeconds() + event.durationSeconds();
      double next = i + 1 < events.size() ? events.get(i + 1).onsetSeconds() : Double.MAX_VALUE;
      boolean alone = coveredUntil < end + ROUNDING_SECONDS && next > end - ROUNDING_SECONDS;
      boolean needless =
          next < end + ROUNDING_SECONDS && event.durationSeconds() >= USUAL_SPAN_SECONDS;
      if (alone && !needless) {
        markers.add(new Event(Math.min(end, next), 0, TRIAL_END));
      }
      coveredUntil = Math.max(coveredUntil, end);
    }
    return markers;
  }
}
