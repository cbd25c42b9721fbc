package org.imagobci.server.station;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.protocol.StationStatus;
import org.imagobci.server.session.StationClock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what happens at a station. The log's queue never makes it wait. */
final class StationLog {
  private static final Logger LOG = LoggerFactory.getLogger(StationLog.class);

  /** Finding a stream takes a moment, and until then advice on a missing one would mislead. */
  private static final long WAIT_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final String station;
  private final StationClock clock;
  private String lastLine = "";
  private @Nullable String lastHold;
  private List<String> lastWarnings = List.of();
  private @Nullable String untold;
  private long sinceNanos;

  StationLog(String station, StationClock clock) {
    this.station = station;
    this.clock = clock;
  }

  void connected(StreamDescription stream) {
    LOG.info(
        "{}: connected to '{}': {} channels at {} Hz, profile {}",
        station,
        stream.name(),
        stream.channels().size(),
        stream.rateHz(),
        stream.profile());
    warn(stream.warnings());
  }

  /** Any thread may warn. */
  void warn(List<String> warnings) {
    warnings.forEach(warning -> LOG.warn("{}: {}", station, warning));
  }

  /** Logs what is new in these. */
  void status(StationStatus status, List<String> modelWarnings) {
    List<String> warnings =
        Stream.concat(modelWarnings.stream(), status.warnings().stream()).toList();
    warn(warnings.stream().filter(warning -> !lastWarnings.contains(warning)).toList());
    lastWarnings = warnings;
    String line = station + ": " + status.state().word() + ". " + status.reason();
    // The first says only that the station is starting.
    if (!lastLine.isEmpty() && !line.equals(lastLine)) {
      state(status.state(), line);
    }
    lastLine = line;
    boolean unexplained = status.stopped() || status.state() == StationStatus.State.DECODING;
    String hold = unexplained ? status.commandsHeld() : null;
    if (!Objects.equals(hold, lastHold) && unexplained) {
      LOG.info("{}: {}", station, hold == null ? "Commands can fire." : hold);
    }
    lastHold = hold;
  }

  /** Tells of a wait once it has lasted. */
  void keepUp() {
    if (untold != null && clock.nanos() - sinceNanos > WAIT_NANOS) {
      LOG.info(untold);
      untold = null;
    }
  }

  private void state(StationStatus.State state, String line) {
    untold = null;
    switch (state) {
      case WAITING -> {
        untold = line;
        sinceNanos = clock.nanos();
      }
      case SIGNAL_LOST, MISMATCH -> LOG.warn(line);
      default -> LOG.info(line);
    }
  }
}
