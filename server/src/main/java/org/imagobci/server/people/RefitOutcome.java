package org.imagobci.server.people;

import java.time.Instant;

/**
 * What came of a refit.
 *
 * @param time when it began to read the recordings
 * @param replaced whether the new model took over
 * @param text the reason, in a sentence or two
 */
public record RefitOutcome(String time, boolean replaced, String text) {
  public RefitOutcome {
    Instant.parse(time);
  }
}
