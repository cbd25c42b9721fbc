package org.imagobci.server.station;

import java.util.List;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.calibration.trial.CueTracker;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.decode.Decoder;
import org.jspecify.annotations.Nullable;

/**
 * Labels for one decoder, from markers and from clients. One trial is open at a time, and while a
 * client's is, markers are passed over.
 */
final class Trials implements CueTracker.Listener {
  private static final String CLIENT = "client";
  private static final String MARKER = "marker";

  /** A client that went away in mid-trial must not hold the decoder in it. */
  private static final double LONGEST_TRIAL_SECONDS = 30;

  private final Decoder decoder;
  private final Sinks sinks;
  private final CueTracker markers;
  private @Nullable String openBy;
  private double clientDeadline;
  private double signalTime;
  private boolean taught;

  Trials(Decoder decoder, Sinks sinks) {
    this.decoder = decoder;
    this.sinks = sinks;
    markers = new CueTracker(decoder.model().rules());
  }

  boolean open() {
    return openBy != null;
  }

  void marker(double time, String code) {
    markers.marker(time, code);
  }

  /**
   * Starts and ends the trials that are due, now that the decoder has the signal up to this time.
   */
  void advance(double time) {
    signalTime = time;
    if (CLIENT.equals(openBy) && time > clientDeadline) {
      endForClient(time);
    }
    markers.advance(time, this);
  }

  /**
   * Opens a client's trial, and ends any other.
   *
   * @param newestTime where the signal so far ends
   */
  void startForClient(String label, double time, double newestTime) {
    List<String> classes = decoder.model().classes();
    if (!classes.contains(label)) {
      throw new ImagoException(
          "The label '" + label + "' is none of the classes " + String.join(", ", classes) + ".");
    }
    endForClient(time);
    end();
    sinks.archive().mark(time, CueCodes.markerFor(label));
    clientDeadline = time + LONGEST_TRIAL_SECONDS;
    start(CLIENT, classes.indexOf(label), newestTime - time);
  }

  void endForClient(double time) {
    if (CLIENT.equals(openBy)) {
      sinks.archive().mark(time, CueCodes.TRIAL_END);
      end();
    }
  }

  /**
   * A client's trial goes by the wall clock, so a stall spoils it. Markers wait with the signal.
   */
  void stalled() {
    if (CLIENT.equals(openBy)) {
      drop();
    }
  }

  /** Forgets waiting markers and tells clients that the open trial is over. It teaches nothing. */
  void drop() {
    markers.clear();
    if (CLIENT.equals(openBy)) {
      sinks
          .archive()
          .mark(Math.max(signalTime, clientDeadline - LONGEST_TRIAL_SECONDS), CueCodes.TRIAL_END);
    }
    if (openBy != null) {
      decoder.dropTrial();
      sinks.publisher().send(Messages.trial(null, openBy));
      openBy = null;
    }
  }

  /** Whether a trial has changed the classifier since this was last asked. */
  boolean takeTaught() {
    boolean was = taught;
    taught = false;
    return was;
  }

  @Override
  public void started(int label, double secondsAgo) {
    if (openBy == null) {
      start(MARKER, label, secondsAgo);
    }
  }

  @Override
  public void ended() {
    if (MARKER.equals(openBy)) {
      end();
    }
  }

  private void start(String source, int label, double secondsAgo) {
    openBy = source;
    decoder.startTrial(label, secondsAgo);
    sinks.publisher().send(Messages.trial(decoder.model().classes().get(label), source));
  }

  private void end() {
    if (openBy == null) {
      return;
    }
    sinks.publisher().send(Messages.trial(null, openBy));
    openBy = null;
    Lesson lesson = decoder.endTrial();
    taught |= lesson != Lesson.SKIPPED;
    String event =
        switch (lesson) {
          case LEARNT -> {
            sinks.tally().trialsLearnt.incrementAndGet();
            yield "learnt";
          }
          case ROLLBACK -> {
            sinks.tally().rollbacks.incrementAndGet();
            yield "rollback";
          }
          case SKIPPED -> "skipped";
        };
    sinks.publisher().adaptation(decoder.adaptation(), event);
  }
}
