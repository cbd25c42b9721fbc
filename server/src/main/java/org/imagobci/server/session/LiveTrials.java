package org.imagobci.server.session;

import static org.imagobci.server.session.TrialLog.CLIENT;
import static org.imagobci.server.session.TrialLog.MARKER;
import static org.imagobci.server.session.TrialLog.REST;

import java.util.List;
import java.util.Optional;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.calibration.trial.CueTracker;
import org.imagobci.calibration.trial.UnknownCues;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.decode.Decoder;
import org.imagobci.server.protocol.AdaptationState;

/**
 * Labels for one decoder, from markers and from clients. One trial is open at a time, and while a
 * client's is, markers are passed over.
 */
final class LiveTrials implements CueTracker.Listener {
  /** A client that went away in mid-trial must not hold the decoder in it. */
  private static final double LONGEST_TRIAL_SECONDS = 30;

  /** Cues from both sides within this time mean that both are labelling. */
  private static final double RIVAL_SECONDS = 60;

  private final Decoder decoder;
  private final SessionContext context;
  private final SessionRecorder recorder;
  private final TrialLog log;
  private final CueTracker markers;
  private final UnknownCues unknownCues;
  private double clientCue = Double.NEGATIVE_INFINITY;
  private double markerCue = Double.NEGATIVE_INFINITY;
  private double signalTime;
  private boolean rivalry;
  private boolean doubtful;
  private boolean taught;

  LiveTrials(Decoder decoder, SessionContext context, SessionRecorder recorder, TrialLog log) {
    this.decoder = decoder;
    this.context = context;
    this.recorder = recorder;
    this.log = log;
    markers = new CueTracker(decoder.model().rules());
    unknownCues = new UnknownCues(decoder.model().rules());
  }

  void marker(double time, String code) {
    markers.marker(time, code);
  }

  /** A warning, once a code, if a marker looks like a cue that the model does not know. */
  Optional<String> warningAbout(String code) {
    return unknownCues.next(code);
  }

  /** Whether a client and a marker stream have both given cues of late. */
  boolean rivalry() {
    return rivalry;
  }

  /**
   * Starts and ends the trials that are due, now that the decoder has the signal up to this time.
   */
  void advance(double time) {
    signalTime = time;
    if (CLIENT.equals(log.openBy()) && time > clientCue + LONGEST_TRIAL_SECONDS) {
      endForClient(time, true);
    }
    markers.advance(time, this);
    if (rivalry != time - Math.min(clientCue, markerCue) < RIVAL_SECONDS) {
      rivalry = !rivalry;
      context.onChange().run();
    }
  }

  /** Learns now from a marker's trial that ends before the next window, whose time this is. */
  void anticipate(double time) {
    if (markers.endsBefore(time) && MARKER.equals(log.openBy()) && !doubtful) {
      decoder.learnFromTrial();
    }
  }

  /**
   * Opens a client's trial, and ends any other.
   *
   * @param newestTime where the signal so far ends
   * @param signalOld whether the signal that arrives is from well before the cue
   */
  void startForClient(String label, double time, double newestTime, boolean signalOld) {
    List<String> classes = decoder.model().classes();
    if (!classes.contains(label) && !label.equals(REST)) {
      throw new ImagoException(
          "The label '" + label + "' is none of the classes " + String.join(", ", classes) + ".");
    }
    endForClient(time, false);
    end();
    if (!signalOld) {
      recorder.mark(time, CueCodes.markerFor(label));
    }
    clientCue = time;
    start(CLIENT, label, newestTime - time);
    doubtful = signalOld;
  }

  void endForClient(double time, boolean abandoned) {
    if (CLIENT.equals(log.openBy())) {
      doubtful |= abandoned;
      recorder.mark(time, CueCodes.TRIAL_END);
      end();
    }
  }

  /** After a stop nobody knows what the person does, so the open trial teaches nothing. */
  void doubt() {
    doubtful = true;
  }

  /**
   * A client's trial goes by the wall clock, so a stall spoils it. Markers wait with the signal.
   */
  void stalled() {
    if (CLIENT.equals(log.openBy())) {
      drop();
    }
  }

  /** Forgets waiting markers and tells clients that the open trial is over. It teaches nothing. */
  void drop() {
    markers.clear();
    if (CLIENT.equals(log.openBy())) {
      recorder.mark(Math.max(signalTime, clientCue), CueCodes.TRIAL_END);
    }
    if (CLIENT.equals(log.openBy()) || MARKER.equals(log.openBy())) {
      decoder.dropTrial();
      log.end(false);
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
    markerCue = signalTime;
    if (log.openBy() == null) {
      start(MARKER, decoder.model().classes().get(label), secondsAgo);
    }
  }

  @Override
  public void otherTask(double secondsAgo) {
    decoder.otherTask(secondsAgo);
  }

  @Override
  public void ended() {
    if (MARKER.equals(log.openBy())) {
      end();
    }
  }

  private void start(String source, String label, double secondsAgo) {
    int index = decoder.model().classes().indexOf(label);
    if (index < 0) {
      decoder.startRestTrial(secondsAgo);
    } else {
      decoder.startTrial(index, secondsAgo);
    }
    doubtful = false;
    log.start(label, source, secondsAgo);
  }

  private void end() {
    if (log.openBy() == null) {
      return;
    }
    log.end(!doubtful);
    if (doubtful) {
      decoder.dropTrial();
    }
    Lesson lesson = decoder.endTrial();
    taught |= lesson != Lesson.SKIPPED;
    context.counters().taught(lesson);
    String event =
        switch (lesson) {
          case LEARNT -> "learnt";
          case ROLLBACK -> "rollback";
          case SKIPPED -> "skipped";
        };
    context.publisher().adaptation(AdaptationState.of(decoder.adaptation(), event));
  }
}
