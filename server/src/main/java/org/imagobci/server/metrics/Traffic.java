package org.imagobci.server.metrics;

import java.util.Locale;
import java.util.concurrent.atomic.AtomicLongArray;

/** Counts what the transports dropped or refused. Any thread may count. */
public final class Traffic {
  /** What is counted. */
  public enum Event {
    DROPPED_DECISIONS("Decisions not sent to a client that was behind."),
    DROPPED_COMMANDS("Commands not sent to a client because they had grown old."),
    STALLED_CLIENTS("Clients cut off because they stopped reading."),
    REFUSALS("Connections and requests refused for a token, an origin, a host or a limit.");

    final String help;

    Event(String help) {
      this.help = help;
    }

    String metric() {
      return "imago_" + name().toLowerCase(Locale.ROOT);
    }
  }

  private final AtomicLongArray counts = new AtomicLongArray(Event.values().length);

  public void count(Event event) {
    counts.incrementAndGet(event.ordinal());
  }

  public long total(Event event) {
    return counts.get(event.ordinal());
  }
}
