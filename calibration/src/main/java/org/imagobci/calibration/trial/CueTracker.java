package org.imagobci.calibration.trial;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.imagobci.core.decode.TrialRules;

/**
 * Turns live markers into the starts and ends of trials, each when the signal reaches its time. A
 * trial ends at an end marker, at the next cue, or when the rules' span is over. It serves one
 * thread.
 */
public final class CueTracker {
  /** Told of trials in time order; every start is followed by one end. */
  public interface Listener {
    /** A cue was given this long before the newest sample. */
    void started(int label, double secondsAgo);

    void ended();
  }

  private static final int MOST_WAITING = 4096;

  private final TrialRules rules;
  private final PriorityQueue<Cue> waiting =
      new PriorityQueue<>(Comparator.comparingDouble(Cue::time).thenComparingInt(Cue::label));
  private Cue last = new Cue(Double.NEGATIVE_INFINITY, -1);
  private double openUntil = Double.NaN;

  public CueTracker(TrialRules rules) {
    this.rules = rules;
  }

  /** Takes a marker, which may be ahead of the signal or behind it. */
  public void marker(double time, String code) {
    int label = CueCodes.classOf(rules, code);
    String canonical = CueCodes.canonical(code);
    boolean matters =
        label >= 0 || canonical.equals(CueCodes.TRIAL_END) || CueCodes.isStandardCue(canonical);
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
      boolean repeat =
          cue.label == last.label && Math.abs(cue.time - last.time) < Timeline.REPEAT_SECONDS;
      last = cue;
      if (repeat) {
        continue;
      }
      end(listener);
      if (cue.label >= 0) {
        openUntil = cue.time + rules.toSeconds();
        listener.started(cue.label, time - cue.time);
      }
    }
    if (time > openUntil) {
      end(listener);
    }
  }

  /** Forgets all markers and the open trial, without a report: the stream has begun again. */
  public void clear() {
    waiting.clear();
    openUntil = Double.NaN;
  }

  private void end(Listener listener) {
    if (!Double.isNaN(openUntil)) {
      openUntil = Double.NaN;
      listener.ended();
    }
  }

  /** A cue for a class, or with -1 the end of a trial. */
  private record Cue(double time, int label) {}
}
