package org.imagobci.io.amplifier;

import java.util.ArrayList;
import java.util.List;
import org.imagobci.io.recording.Event;

/**
 * Turns the levels of one trigger channel into event codes: a code is a change to a level that is
 * not idle. Only the low 16 bits count, since BioSemi keeps its status above them; 0 and 65535 are
 * idle. The level that the channel starts at is no event.
 */
public final class TriggerDecoder {
  /** What {@link #next} returns where no event begins. */
  public static final int NONE = 0;

  private static final int CODE_BITS = 0xFFFF;

  private int previous = -1;
  private boolean released;

  /** The events of a whole channel. */
  public static List<Event> events(float[] levels, double rateHz) {
    TriggerDecoder decoder = new TriggerDecoder();
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < levels.length; i++) {
      int code = decoder.next(levels[i]);
      if (code != NONE) {
        events.add(new Event(i / rateHz, 0, Integer.toString(code)));
      }
    }
    return events;
  }

  /** The code that begins at this sample, or {@link #NONE}. */
  public int next(double level) {
    released = false;
    if (!Double.isFinite(level)) {
      return NONE;
    }
    int code = (int) (Math.round(level) & CODE_BITS);
    boolean begins = previous >= 0 && code != previous && code != CODE_BITS;
    previous = code;
    released = begins && code == 0;
    return begins ? code : NONE;
  }

  /** Whether the last level was a change to 0, which is an event where 0 cues a class. */
  public boolean released() {
    return released;
  }
}
