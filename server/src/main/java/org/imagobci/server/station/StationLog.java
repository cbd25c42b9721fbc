package org.imagobci.server.station;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A station's story for the person at the terminal. The log's queue never makes it wait. */
final class StationLog {
  private static final Logger LOG = LoggerFactory.getLogger(StationLog.class);

  /** Finding a stream takes a moment, and until then advice on a missing one would mislead. */
  private static final long WAIT_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final String station;
  private @Nullable Status untold;
  private long sinceNanos;

  StationLog(String station) {
    this.station = station;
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

  void status(Status status) {
    untold = null;
    switch (status.state()) {
      case WAITING -> {
        untold = status;
        sinceNanos = System.nanoTime();
      }
      case SIGNAL_LOST, MISMATCH -> LOG.warn(line(status));
      default -> LOG.info(line(status));
    }
  }

  /** Tells of a wait once it has lasted. */
  void keepUp() {
    if (untold != null && System.nanoTime() - sinceNanos > WAIT_NANOS) {
      LOG.info(line(untold));
      untold = null;
    }
  }

  private String line(Status status) {
    return station + ": " + status.state().word() + ". " + status.reason();
  }
}
