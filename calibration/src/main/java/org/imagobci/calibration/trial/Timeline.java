package org.imagobci.calibration.trial;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.recording.Event;
import org.jspecify.annotations.Nullable;

/** When, in one recording, the person was imagining what, and when they were at rest. */
public final class Timeline {
  /** A held trigger repeats its code; within this time it is the same cue. */
  static final double REPEAT_SECONDS = 0.3;

  static final double LONGEST_TRIAL_SECONDS = 30;

  private static final double TICKS_PER_SECOND = 100;
  private static final Set<String> NO_TASKS =
      Set.of(CueCodes.TRIAL_START, CueCodes.TRIAL_END, CueCodes.REJECTED);

  private final List<Trial> trials = new ArrayList<>();
  private final BitSet busy = new BitSet();
  private boolean restIsCued;

  /** Finds the trials among events in time order. Cues outside the signal are left out. */
  public Timeline(List<Event> events, TrialRules rules, double lengthSeconds) {
    Map<String, Integer> classOfCode = new HashMap<>();
    List<Marker> markers = new ArrayList<>();
    for (Event event : events) {
      int label = classOfCode.computeIfAbsent(event.code(), code -> CueCodes.classOf(rules, code));
      markers.add(new Marker(event, CueCodes.canonical(event.code()), label));
    }
    boolean rejected = false;
    double rejectedAt = Double.NaN;
    Marker previous = null;
    for (int i = 0; i < markers.size(); i++) {
      Marker marker = markers.get(i);
      if (!marker.isCue()) {
        if (restIsCued
            && marker.onset() >= 0
            && mayCueOtherTask(rules, marker.code)
            && !insideTrial(marker.onset())) {
          markBusy(marker.onset(), Math.min(lengthSeconds, end(markers, i, rules)));
        }
        rejectedAt = marker.code.equals(CueCodes.REJECTED) ? marker.onset() : rejectedAt;
        // The rejection comes with the trial's start marker, in either order.
        rejected =
            marker.onset() == rejectedAt || (rejected && !marker.code.equals(CueCodes.TRIAL_START));
        continue;
      }
      if (!marker.repeats(previous) && marker.onset() >= 0 && marker.onset() < lengthSeconds) {
        add(marker, Math.min(lengthSeconds, end(markers, i, rules)), rejected, rules);
        rejected = false;
      }
      previous = marker;
    }
  }

  /** The trials of the rules' classes, in time order. */
  public List<Trial> trials() {
    return Collections.unmodifiableList(trials);
  }

  /** Whether this moment is clear of any imagery. */
  public boolean atRest(double seconds) {
    return !busy.get(tick(seconds));
  }

  private void add(Marker cue, double end, boolean rejected, TrialRules rules) {
    if (cue.label >= 0) {
      trials.add(new Trial(cue.label, cue.onset(), end, rejected));
    }
    if (cue.label < 0 || cue.label != rules.restClass()) {
      markBusy(cue.onset(), end);
    } else {
      restIsCued = true;
    }
  }

  /** Where rest has a cue of its own, an unknown marker between trials is taken to cue a task. */
  static boolean mayCueOtherTask(TrialRules rules, String canonical) {
    return rules.restClass() >= 0 && !NO_TASKS.contains(canonical);
  }

  private boolean insideTrial(double seconds) {
    return !trials.isEmpty()
        && seconds < trials.get(trials.size() - 1).endSeconds() - REPEAT_SECONDS;
  }

  private void markBusy(double from, double end) {
    busy.set(tick(from), tick(Math.max(from, end) + TrialRules.AFTERMATH_SECONDS));
  }

  private static double end(List<Marker> markers, int index, TrialRules rules) {
    Marker cue = markers.get(index);
    // Some formats give every marker the length of a sample, or of the picture that showed the cue.
    double stated =
        cue.event.durationSeconds() > Math.max(0.1, rules.fromSeconds())
            ? cue.onset() + cue.event.durationSeconds()
            : Double.NaN;
    double usual = cue.onset() + Math.max(0, rules.toSeconds());
    Marker last = cue;
    for (Marker next : markers.subList(index + 1, markers.size())) {
      if (next.onset() > cue.onset() + Math.max(LONGEST_TRIAL_SECONDS, rules.toSeconds())) {
        break;
      }
      if (next.repeats(last)) {
        last = next;
      } else if (next.isCue()) {
        return Math.min(next.onset(), Double.isNaN(stated) ? usual : stated);
      } else if (next.code.equals(CueCodes.TRIAL_END)
          && Double.isNaN(stated)
          && next.onset() > cue.onset()) {
        return next.onset();
      }
    }
    return Double.isNaN(stated) ? usual : stated;
  }

  private static int tick(double seconds) {
    return (int) (seconds * TICKS_PER_SECOND);
  }

  /** An event with its canonical code and its class, or -1. */
  private record Marker(Event event, String code, int label) {
    double onset() {
      return event.onsetSeconds();
    }

    boolean isCue() {
      return label >= 0 || CueCodes.isStandardCue(code);
    }

    boolean repeats(@Nullable Marker earlier) {
      return earlier != null
          && code.equals(earlier.code)
          && onset() - earlier.onset() < REPEAT_SECONDS;
    }
  }
}
