package org.imagobci.server.people;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.imagobci.calibration.calibrate.Decoders;
import org.imagobci.core.ImagoException;
import org.imagobci.server.background.BackgroundProcess;
import org.imagobci.server.background.BackgroundProcess.Urgency;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Refits people after their sessions, one at a time. Each refit has a process of its own at the
 * lowest priority, so that neither its work nor its garbage can delay a decision.
 */
public final class Refits implements AutoCloseable {
  /** In place of a decoder's name: no refit. */
  public static final String OFF = "off";

  private static final Logger LOG = LoggerFactory.getLogger(Refits.class);

  /** Lets the next session start first. */
  private static final Duration DELAY = Duration.ofSeconds(10);

  private final People people;
  private final String decoder;
  private final @Nullable Path prior;
  private final Duration delay;
  private final ScheduledExecutorService queue =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "imago-refit");
            thread.setDaemon(true);
            return thread;
          });
  private @Nullable Process running;

  /**
   * Begins with the people whose refit an earlier service did not get to.
   *
   * @param decoder for people who have no choice of their own
   * @param prior a clinic's prior, or null for the built-in one
   */
  public Refits(People people, String decoder, @Nullable Path prior) {
    this(people, decoder, prior, DELAY);
  }

  Refits(People people, String decoder, @Nullable Path prior, Duration delay) {
    this.people = people;
    this.decoder = check(decoder);
    this.prior = prior;
    this.delay = delay;
    people.onLeaving(this::request);
    later(
        () -> {
          people.sweepTransits();
          people.entries().forEach(entry -> request(entry.id()));
        });
  }

  /** Returns a decoder's name or {@link #OFF}, and refuses anything else. */
  public static String check(String decoder) {
    if (!decoder.equals(OFF) && !Decoders.names().contains(decoder)) {
      throw new ImagoException(
          "A refit takes off or one of "
              + String.join(", ", Decoders.names())
              + "; found '"
              + decoder
              + "'.");
    }
    return decoder;
  }

  /** Ends a refit under way. The next service takes it up. */
  @Override
  public synchronized void close() {
    queue.shutdownNow();
    if (running != null) {
      running.destroyForcibly().onExit().join();
    }
  }

  private void request(String id) {
    later(() -> refitIfDue(id));
  }

  private synchronized void later(Runnable step) {
    if (!queue.isShutdown()) {
      queue.schedule(() -> logFailure(step), delay.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private static void logFailure(Runnable step) {
    try {
      step.run();
    } catch (PersonException deleted) {
      LOG.debug("No refit: {}", deleted.getMessage());
    } catch (ImagoException e) {
      LOG.warn("No refit: {}", e.getMessage());
    }
  }

  private void refitIfDue(String id) {
    PersonFolder folder = people.folder(id);
    Person person = folder.read();
    String chosen = Objects.requireNonNullElse(person.refitDecoder(), decoder);
    RefitOutcome last = person.lastRefit();
    Instant since = last == null ? Instant.MIN : Instant.parse(last.time());
    if (chosen.equals(OFF)
        || person.model() == null
        || folder.sessions().higherKey(since) == null
        || folder.recordings().isEmpty()
        || !people.isAway(id)) {
      return;
    }
    try {
      Process process = start(id, chosen);
      if (process != null) {
        try (BufferedReader output = process.inputReader()) {
          output.lines().forEach(line -> LOG.info("Refit of {}: {}", id, line));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      if (!queue.isShutdown()) {
        LOG.warn("The refit of {} could not run: {}", id, e.getMessage());
      }
    }
  }

  private synchronized @Nullable Process start(String id, String chosen) throws IOException {
    if (queue.isShutdown()) {
      return null;
    }
    List<String> command =
        new ArrayList<>(List.of("-XX:ActiveProcessorCount=1", RefitProcess.class.getName()));
    command.addAll(List.of(people.data().toString(), id, chosen));
    if (prior != null) {
      command.add(prior.toString());
    }
    running = BackgroundProcess.java(Urgency.NOBODY_WAITS, command).start();
    return running;
  }
}
