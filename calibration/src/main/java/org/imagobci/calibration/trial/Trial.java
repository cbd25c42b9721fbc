package org.imagobci.calibration.trial;

import org.imagobci.core.decode.TrialRules;

/**
 * One cued trial, in seconds from its recording's first sample.
 *
 * @param endSeconds where the imagery ends: by the cue's duration, an end marker, the next cue or
 *     the rules
 * @param rejected whether the recording itself marks the trial as spoilt
 */
public record Trial(int label, double cueSeconds, double endSeconds, boolean rejected) {
  /** Whether a window that ends at this time lies within the imagery that counts. */
  public boolean holds(TrialRules rules, double windowEndSeconds, double windowSeconds) {
    return windowEndSeconds <= endSeconds + 1e-6
        && rules.covers(windowEndSeconds - cueSeconds, windowSeconds);
  }

  /**
   * Where the imagery that counts ends. A trial too short for a window is scored on the last one up
   * to here.
   */
  public double lastSeconds(TrialRules rules) {
    return Math.min(endSeconds, cueSeconds + rules.toSeconds()) + 1e-6;
  }
}
