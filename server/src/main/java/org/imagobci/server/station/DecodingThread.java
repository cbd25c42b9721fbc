package org.imagobci.server.station;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.imagobci.core.ImagoException;
import org.imagobci.io.live.SourceSettings;
import org.imagobci.io.source.SignalSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread of a station that waits for samples and decodes them. A failure in it is reported
 * as a lost signal and the source is opened anew, so it reaches no other station.
 */
final class DecodingThread {
  private static final Logger LOG = LoggerFactory.getLogger(DecodingThread.class);
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long REST_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final String station;
  private final Sources sources;
  private final Mailbox mailbox;
  private SourceSettings wanted;
  private @Nullable SignalSource source;
  private long retryAtNanos = System.nanoTime();

  private volatile boolean stopping;

  DecodingThread(String station, SourceSettings wanted, Sources sources, Mailbox mailbox) {
    this.station = station;
    this.wanted = wanted;
    this.sources = sources;
    this.mailbox = mailbox;
  }

  /** The source's clock, or 0 without one. */
  double now() {
    return source == null ? 0 : source.now();
  }

  /**
   * Turns to another stream. The user's profile, montage and scale were meant for the station, and
   * stay.
   */
  void select(String stream, @Nullable String markers, StationController controller) {
    wanted = wanted.withStreams(stream, markers);
    controller.sourceClosed(SignalSource.Absence.WAITING, "Looking for '" + stream + "'.");
    closeSource();
    retryAtNanos = System.nanoTime();
  }

  /** Has the stream looked for while the service starts. Only before {@link #run}. */
  void lookAhead(StationController controller) {
    try {
      source = sources.open(wanted, controller::warnLate);
      source.lookAhead();
    } catch (RuntimeException e) {
      LOG.debug("The first turn will try again, and report it", e);
    }
  }

  /** Any thread may ask it to stop. */
  void stop() {
    stopping = true;
  }

  /** Prepares, then decodes until it is stopped. */
  void run(StationController controller, Runnable preparation) {
    if (!stopping) {
      guarded(controller, preparation);
    }
    Runnable turn = () -> turn(controller);
    while (!stopping) {
      guarded(controller, turn);
    }
    try {
      controller.stop();
    } finally {
      closeSource();
    }
  }

  private void turn(StationController controller) {
    mailbox.drain();
    controller.keepUp();
    if (source == null && System.nanoTime() - retryAtNanos >= 0) {
      source = sources.open(wanted, controller::warnLate);
    }
    if (source == null) {
      LockSupport.parkNanos(REST_NANOS);
    } else {
      source.zeroIsCode(controller.session().zeroIsCode());
      source.poll(controller);
    }
  }

  private void guarded(StationController controller, Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      String failure = e instanceof ImagoException ? String.valueOf(e.getMessage()) : e + ".";
      LOG.debug("Where it failed", e);
      retryAtNanos = System.nanoTime() + RETRY_NANOS;
      restart(controller, "The station failed and starts again: " + failure);
    }
  }

  /** Whatever made the station fail may fail again while it is being told, and must not end it. */
  private void restart(StationController controller, String reason) {
    try {
      if (source != null) {
        // A new source would otherwise take whichever amplifier is in sight.
        wanted = wanted.keepingTo(source.amplifier());
      }
      controller.sourceClosed(SignalSource.Absence.LOST, reason);
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      LOG.error("{}: {} Then it failed again: {}", station, reason, e.toString());
    }
    closeSource();
    LockSupport.parkNanos(REST_NANOS);
  }

  private void closeSource() {
    SignalSource open = source;
    source = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (RuntimeException e) {
      LOG.warn("{}: the stream did not close: {}", station, e.toString());
    }
  }
}
