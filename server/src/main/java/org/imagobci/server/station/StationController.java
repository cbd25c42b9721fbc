package org.imagobci.server.station;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.guided.GuidedCalibration;
import org.imagobci.server.output.Publisher;
import org.imagobci.server.protocol.AdaptationState;
import org.imagobci.server.protocol.CalibrationPlan;
import org.imagobci.server.protocol.ClientMessage.CalibrationAction;
import org.imagobci.server.protocol.Replies.StreamState;
import org.imagobci.server.protocol.StationStatus;
import org.imagobci.server.protocol.StationStatus.State;
import org.imagobci.server.session.Freshness;
import org.imagobci.server.session.Session;
import org.imagobci.server.session.SessionContext;
import org.imagobci.server.session.StreamBuffer;
import org.imagobci.server.station.StatusRules.Activity;
import org.jspecify.annotations.Nullable;

/**
 * Passes a station's signal to its session and its calibration, and derives its status from them.
 * Only the decoding thread calls it, unless a method says otherwise.
 */
final class StationController implements SignalSource.Listener {
  /** After so long without signal, someone else may be wearing the cap. */
  static final Duration LONG_BREAK = Duration.ofMinutes(10);

  private static final int MAX_LATE_WARNINGS = 16;
  private static final long NEVER = Long.MAX_VALUE;

  /** The stream that is being read, which outlasts a session. */
  private record Feed(StreamDescription stream, Freshness freshness) {}

  private final SessionContext context;
  private final Publisher publisher;
  private final StationLog log;
  private final CopyOnWriteArrayList<String> lateWarnings = new CopyOnWriteArrayList<>();
  private volatile Session session;
  private GuidedCalibration calibration;
  private @Nullable Feed feed;
  private double nextAgeSeconds;
  private volatile @Nullable Activity absence = Activity.noSignal(State.WAITING, "Starting.");
  private boolean everConnected;
  private boolean recording;
  private @Nullable String askPerson;
  private long breakEndsSessionMillis = NEVER;

  /** Begins with a session of nobody. */
  StationController(SessionContext context) {
    this.context = context;
    publisher = context.publisher();
    log = new StationLog(context.settings().name(), context.clock());
    recording = context.settings().record();
    session = new Session(context, null);
    calibration = new GuidedCalibration(context, session);
    open();
    refresh();
  }

  /** Any thread may ask. */
  Session session() {
    return session;
  }

  /** The stream, while its samples are arriving. Any thread may ask. */
  @Nullable StreamBuffer buffer() {
    return absence == null ? session.buffer() : null;
  }

  /** Any thread may ask. */
  @Nullable StreamState streamState() {
    StreamBuffer buffer = buffer();
    return buffer == null
        ? null
        : buffer.state(
            Stream.of(lateWarnings, session.modelWarnings(), publisher.status().warnings())
                .flatMap(List::stream)
                .toList());
  }

  /** Takes, on any thread, what the source found odd after it had connected. */
  void warnLate(String warning) {
    log.warn(List.of(warning));
    if (lateWarnings.size() < MAX_LATE_WARNINGS) {
      lateWarnings.addIfAbsent(warning);
    }
  }

  @Override
  public void connected(StreamDescription stream) {
    endSessionAfterLongBreak();
    disconnect();
    if (everConnected) {
      context.counters().reconnected();
    }
    everConnected = true;
    log.connected(stream);
    Freshness freshness = new Freshness(stream.rateHz());
    feed = new Feed(stream, freshness);
    nextAgeSeconds = 0;
    absence = null;
    lateWarnings.clear();
    session.connected(stream, freshness, 0);
    calibration.signalBack(stream);
    refresh();
  }

  @Override
  public void age(double seconds) {
    nextAgeSeconds = seconds;
  }

  @Override
  public void samples(double[] frames, double[] times, int count, long arrivalNanos, int backlog) {
    Feed current = feed;
    if (current == null || count == 0) {
      return;
    }
    endSessionAfterLongBreak();
    breakEndsSessionMillis = context.clock().calendar().millis() + LONG_BREAK.toMillis();
    Freshness freshness = current.freshness();
    boolean wasOld = freshness.old();
    boolean wasAbsent = absence != null;
    long before = freshness.samples();
    freshness.arrived(count, arrivalNanos, nextAgeSeconds);
    absence = null;
    if (wasAbsent || wasOld != freshness.old()) {
      if (freshness.old()) {
        session.stalled();
        calibration.signalLost();
      } else {
        joinIfFresh(before);
        calibration.signalBack(current.stream());
      }
      refresh();
    }

    session.samples(frames, times, count, arrivalNanos, backlog);
    double rateHz = current.stream().rateHz();
    calibration.advance(count / rateHz, backlog / rateHz);
  }

  @Override
  public void marker(double time, String code) {
    session.marker(time, code);
  }

  @Override
  public void gap(long missingSamples) {
    context.counters().lost(missingSamples);

    session.gap(missingSamples);
  }

  @Override
  public void absent(SignalSource.Absence kind, String reason) {
    State state =
        switch (kind) {
          case WAITING -> State.WAITING;
          case LOST -> State.SIGNAL_LOST;
          case UNFIT -> State.MISMATCH;
        };
    absence = Activity.noSignal(state, reason);
    refresh();
    session.stalled();
    calibration.signalLost();
  }

  /** The source is being closed, so its stream will not go on. */
  void sourceClosed(SignalSource.Absence kind, String reason) {
    absent(kind, reason);
    disconnect();
  }

  /** The chores between two chunks. */
  void keepUp() {
    log.keepUp();
    endSessionAfterLongBreak();
    session.keepUp();
    if (publisher.stopped() != publisher.status().stopped()) {
      refresh();
    }
  }

  /**
   * Closes the session and begins another on the same amplifier.
   *
   * @param setUp gives the new session its model
   */
  void begin(Session next, Consumer<Session> setUp) {
    replaceSession(next, null);
    setUp.accept(next);
    describe(true);
  }

  /** Notes that a session's person has been chosen again. False if that needs a new session. */
  boolean confirmPerson(Session intended, @Nullable String affectedSide) {
    if (intended != session || askPerson != null) {
      return false;
    }
    breakEndsSessionMillis = NEVER;
    session.affectedSide(affectedSide);
    describe(true);
    return true;
  }

  /** Changes the model of a session, unless that has ended since the model was loaded. */
  void changeModel(Session intended, Consumer<Session> change) {
    refuseWhileCalibrating();
    refuseWhileAsking();
    if (intended != session) {
      throw new ImagoException("The person has changed meanwhile. Choose the model again.");
    }
    change.accept(session);
    describe(true);
  }

  void startTrial(String label) {
    if (absence != null || !session.startTrial(label)) {
      throw new ImagoException("A trial needs a station that decodes. " + activity().reason());
    }
  }

  void startCalibration(CalibrationPlan plan, @Nullable Object connection) {
    refuseWhileCalibrating();
    refuseWhileAsking();
    calibration.start(plan, currentStream(), connection);
  }

  void steerCalibration(CalibrationAction action, @Nullable Object connection) {
    calibration.steer(action, currentStream(), connection);
  }

  void left(Object connection) {
    calibration.left(connection);
  }

  void record(boolean enabled) {
    recording = enabled;
    session.recorder().enable(enabled && askPerson == null);
    refresh();
  }

  void fire(String label) {
    if (!context.settings().demo()) {
      throw new ImagoException("Only 'imago demo' fires chosen commands. Here they are earned.");
    }
    if (publisher.stopped()) {
      throw new ImagoException("Commands are stopped. Resume them first.");
    }
    session.fire(label);
  }

  void refuseWhileCalibrating() {
    if (calibration.active()) {
      throw new ImagoException("A calibration is under way. Finish or cancel it first.");
    }
  }

  /** Tells clients, and closes the session. */
  void stop() {
    String reason = "The service is stopping.";
    calibration.abandon(reason);
    sourceClosed(SignalSource.Absence.WAITING, reason);
    session.close();
  }

  /** Tells clients whatever has changed. */
  void refresh() {
    calibration.checkRecording();
    describe(false);
  }

  private void describe(boolean greet) {
    // The demo's person gives themselves cues until a game takes over.
    boolean twice = session.labelledTwice() && !context.settings().demo();
    List<String> warnings = twice ? List.of(StatusRules.LABELLED_TWICE) : List.of();
    StationStatus status =
        StatusRules.status(activity(), session, publisher.stopped(), warnings, askPerson);
    publisher.describe(session.setup(), status, greet);
    AdaptationState introduction = session.takeIntroduction();
    if (introduction != null) {
      publisher.adaptation(introduction);
    }
    log.status(status, session.modelWarnings());
  }

  private Activity activity() {
    Activity absent = absence;
    Feed current = feed;
    if (askPerson != null) {
      return StatusRules.askingWho(askPerson);
    }
    if (absent != null) {
      return absent;
    }
    if (current == null) {
      throw new IllegalStateException("a signal without a stream");
    }
    return calibration.active()
        ? StatusRules.CALIBRATING
        : StatusRules.of(session, current.stream().name(), current.freshness().old());
  }

  private @Nullable StreamDescription currentStream() {
    return absence != null || feed == null || feed.freshness().old() ? null : feed.stream();
  }

  private void refuseWhileAsking() {
    if (askPerson != null) {
      throw new ImagoException(activity().reason());
    }
  }

  private void endSessionAfterLongBreak() {
    String person = session.person();
    if (person != null && context.clock().calendar().millis() > breakEndsSessionMillis) {
      replaceSession(new Session(context, null), person);
      describe(true);
    }
  }

  private void replaceSession(Session next, @Nullable String ask) {
    calibration.cancel("The session has ended.");
    session.close();
    session = next;
    calibration = new GuidedCalibration(context, next);
    askPerson = ask;
    breakEndsSessionMillis = NEVER;
    open();
    if (absence == null && feed != null) {
      joinIfFresh(feed.freshness().samples());
    }
  }

  private void open() {
    publisher.beginSession(context.settings().decoder().adapt());
    session.recorder().enable(recording && askPerson == null);
  }

  /** Signal that is old when a session begins may be the last person's, so it is left out. */
  private void joinIfFresh(long received) {
    Feed current = feed;
    if (current != null && session.buffer() == null && !current.freshness().old()) {
      session.connected(current.stream(), current.freshness(), received);
    }
  }

  private void disconnect() {
    if (feed == null) {
      return;
    }
    if (absence == null) {
      absence = Activity.noSignal(State.SIGNAL_LOST, "The stream began again.");
    }
    feed = null;
    calibration.signalLost();
    session.disconnected();
  }
}
