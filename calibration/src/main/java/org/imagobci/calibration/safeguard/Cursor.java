package org.imagobci.calibration.safeguard;

import java.util.List;
import org.imagobci.calibration.trial.Trial;

/** Walks through a run's trials as time goes on. */
final class Cursor {
  private final List<Trial> trials;
  private int index;

  Cursor(List<Trial> trials) {
    this.trials = trials;
  }

  /** The trial under way, else the next, else the last; -1 if the run has none. */
  int trialAt(double seconds) {
    while (index < trials.size() - 1 && seconds > trials.get(index).endSeconds()) {
      index++;
    }
    return trials.isEmpty() ? -1 : index;
  }
}
