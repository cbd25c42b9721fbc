package org.imagobci.server.simulation;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedEffort;
import org.imagobci.io.simulate.SimulatedPerson;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.StationPort;
import org.jspecify.annotations.Nullable;

/**
 * The demo's simulated person, on a thread of their own. They cue themselves, so that any client
 * sees commands, until a game or a calibration takes over; and again once that has gone quiet.
 *
 * <p>Each person chosen in the console is simulated as someone else. They, and anyone who plays
 * with the starter, do only what they are asked: the starter needs their rest, and their score is
 * kept.
 */
public final class DemoPerson implements StationPort.Listener, AutoCloseable {
  private static final long IMAGERY_MILLIS = 4000;
  private static final long REST_MILLIS = 2000;
  private static final long QUIET_MILLIS = 45_000;

  private final SimulatedEeg person;
  private final List<String> round;
  private final Consumer<String> markers;
  private final StationPort station;
  private final ScheduledExecutorService thread =
      new ScheduledThreadPoolExecutor(
          1, Executors.defaultThreadFactory(), new ThreadPoolExecutor.DiscardPolicy());
  private @Nullable ScheduledFuture<?> next;
  private @Nullable String personId;
  private boolean selfCued = true;
  private boolean ownTrial;
  private int trials;

  /**
   * Starts at once.
   *
   * @param markers takes the code of each cue that the person gives themselves
   */
  public DemoPerson(
      SimulatedEeg person, List<String> classes, Consumer<String> markers, StationPort station) {
    this.person = person;
    this.markers = markers;
    this.station = station;
    round = new ArrayList<>(classes);
    thread.execute(this::cueOneself);
  }

  @Override
  public void send(byte[] message, MessageKind kind) {
    if (kind == MessageKind.LASTING) {
      thread.execute(() -> hear(Cue.parse(new String(message, StandardCharsets.UTF_8))));
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private void hear(JsonNode message) {
    Cue.in(message).ifPresent(this::follow);
    if (!message.path("type").asText().equals("hello")) {
      return;
    }
    String id = message.path("person").textValue();
    if (!Objects.equals(id, personId)) {
      personId = id;
      person.passTo(
          id == null
              ? SimulatedPerson.STANDARD
              : SimulatedPerson.of(id.hashCode(), SimulatedEffort.TRIES));
    }
    selfCued = id == null && !message.path("decoder").asText().equals(Starter.NAME);
    if (ownTrial && !selfCued) {
      rest();
    }
  }

  private void follow(Cue cue) {
    endOwnTrial();
    person.imagine(cue.label());
    after(QUIET_MILLIS, this::rest);
  }

  private void cueOneself() {
    if (!selfCued || !station.decoding()) {
      after(REST_MILLIS / 8, this::cueOneself);
      return;
    }
    if (trials % round.size() == 0) {
      Collections.shuffle(round);
    }
    String label = round.get(trials++ % round.size());
    ownTrial = true;
    person.imagine(label);
    markers.accept(CueCodes.markerFor(label));
    after(IMAGERY_MILLIS, this::rest);
  }

  private void rest() {
    endOwnTrial();
    person.imagine(null);
    after(REST_MILLIS, this::cueOneself);
  }

  private void endOwnTrial() {
    if (ownTrial) {
      ownTrial = false;
      markers.accept(CueCodes.TRIAL_END);
    }
  }

  private void after(long millis, Runnable step) {
    if (next != null) {
      next.cancel(false);
    }
    next = thread.schedule(step, millis, TimeUnit.MILLISECONDS);
  }
}
