package org.imagobci.io.format;

import java.util.List;
import java.util.OptionalInt;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/**
 * A recording together with its events as the file states them. The two differ where samples were
 * lost: the recording's own events are moved to their samples, and these keep the clock's time.
 */
public record Inspection(Recording recording, List<StatedEvent> events) {
  /**
   * An event timed by the recorder's clock, in seconds from the first sample.
   *
   * @param sample where it falls, or empty if no signal was recorded at its time
   */
  public record StatedEvent(Event event, OptionalInt sample) {}
}
