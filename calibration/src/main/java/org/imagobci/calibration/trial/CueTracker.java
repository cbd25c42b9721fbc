package org.imagobci.calibration.trial;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.imagobci.core.decode.TrialRules;

/**
 * Turns live markers into the starts and ends of trials, each when the signal reaches its time. A
 * trial ends at an end marker, at the next cue, or when the rules' span is over. Once an end marker
 * has come after the span, later trials wait for theirs. It serves one thread.
 */
public final class CueTracker {
  /** Told of trials in time order; every start is followed by one end. */
  public interface Listener {
    /** A cue was given this long before the newest sample. */
    void started(int label, double secondsAgo);

    void ended();

    /** A cue for a task that is none of the classes was given, so what follows is not rest. */
    default void otherTask(double secondsAgo) {}
  }

  private static final int MOST_WAITING = 4096;

  // What a marker means where it names no class. At one time they take effect in this order.
  private static final int END = -3;
  private static final int OTHER_CUE = -2;
  private static final int UNKNOWN = -1;

  private final TrialRules rules;
  private final PriorityQueue<Cue> waiting =
      new PriorityQueue<>(Comparator.comparingDouble(Cue::time).thenComparingInt(Cue::label));
  private Cue last = new Cue(Double.NEGATIVE_INFINITY, END);
  private double openUntil = Double.NaN;
  private boolean restIsCued;

  /** Where the last trial's span ends, until a marker ends that trial or cues another task. */
  private double spanEnd = Double.NaN;

  private boolean endsComeLate;

  public CueTracker(TrialRules rules) {
    this.rules = rules;
  }

  /** Takes a marker, which may be ahead of the signal or behind it. */
  public void marker(double time, String code) {
    int label = CueCodes.classOf(rules, code);
    String canonical = CueCodes.canonical(code);
    if (label < 0) {
      label =
          canonical.equals(CueCodes.TRIAL_END)
              ? END
              : CueCodes.isStandardCue(canonical) ? OTHER_CUE : UNKNOWN;
    }
    boolean matters = label != UNKNOWN || Timeline.mayCueOtherTask(rules, canonical);
    if (matters && Double.isFinite(time) && waiting.size() < MOST_WAITING) {
      waiting.add(new Cue(time, label));
    }
  }

  /**
   * Reports what happened before a window that ends at this time. Call it before deciding on that
   * window.
   */
  public void advance(double time, Listener listener) {
    for (Cue cue = waiting.peek(); cue != null && cue.time < time; cue = waiting.peek()) {
      waiting.remove();
      if (cue.label == UNKNOWN) {
        if (restIsCued && !(cue.time < openUntil - Timeline.REPEAT_SECONDS)) {
          spanEnd = Double.NaN;
          end(listener);
          listener.otherTask(time - cue.time);
        }
        continue;
      }
      boolean repeat =
          cue.label == last.label && Math.abs(cue.time - last.time) < Timeline.REPEAT_SECONDS;
      last = cue;
      if (repeat) {
        continue;
      }
      boolean open = !Double.isNaN(openUntil);
      if (cue.label == END) {
        endsComeLate |= cue.time > spanEnd + Timeline.REPEAT_SECONDS;
      } else if (open) {
        endsComeLate = false;
      }
      spanEnd = cue.label >= 0 ? cue.time + rules.toSeconds() : Double.NaN;
      end(listener);
      if (cue.label >= 0) {
        openUntil =
            cue.time
                + Math.max(rules.toSeconds(), endsComeLate ? Timeline.LONGEST_TRIAL_SECONDS : 0);
        restIsCued |= cue.label == rules.restClass();
        listener.started(cue.label, time - cue.time);
      } else if (cue.label == OTHER_CUE) {
        listener.otherTask(time - cue.time);
      }
    }
    if (endsBefore(time)) {
      endsComeLate = false;
      spanEnd = openUntil > spanEnd ? Double.NaN : spanEnd;
      end(listener);
    }
  }

  /** Whether the open trial will be over at this time, whatever markers come. */
  public boolean endsBefore(double time) {
    return time > openUntil;
  }

  /** Forgets all markers and the open trial, without a report: the stream has begun again. */
  public void clear() {
    waiting.clear();
    spanEnd = Double.NaN;
    endsComeLate = false;
    openUntil = Double.NaN;
  }

  private void end(Listener listener) {
    if (!Double.isNaN(openUntil)) {
      openUntil = Double.NaN;
      listener.ended();
    }
  }

  /** A cue for a class, or with a negative label another marker. */
  private record Cue(double time, int label) {}
}
