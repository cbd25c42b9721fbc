package org.imagobci.server.station;

import java.util.List;
import org.imagobci.core.decode.Decoder;
import org.imagobci.server.protocol.StationStatus;
import org.imagobci.server.protocol.StationStatus.HoldCause;
import org.imagobci.server.protocol.StationStatus.State;
import org.imagobci.server.session.LoadedModel;
import org.imagobci.server.session.Session;
import org.jspecify.annotations.Nullable;

/** Words a station's status, and says which of several causes holds its commands. */
final class StatusRules {
  static final String LABELLED_TWICE =
      "A client's trials and a marker stream both label this station, so it may learn from cues"
          + " that the person never saw. Stop one of them, or choose the markers 'none'.";

  private static final String STOPPED = "Commands are stopped until someone resumes them.";
  private static final String OLD_SIGNAL =
      "The signal arrives late. Commands wait until it has caught up; if it never does, choose the"
          + " stream again.";

  /**
   * A state, and what it means for commands.
   *
   * @param held why no command can fire, or null with the cause if one can
   */
  record Activity(State state, String reason, @Nullable HoldCause cause, @Nullable String held) {
    Activity(State state, String reason, HoldCause cause) {
      this(state, reason, cause, reason);
    }

    static Activity noSignal(State state, String reason) {
      return new Activity(state, reason, HoldCause.SIGNAL);
    }
  }

  static final Activity CALIBRATING =
      new Activity(State.CALIBRATING, "A calibration is under way.", HoldCause.CALIBRATION);

  private StatusRules() {}

  static Activity askingWho(String person) {
    return new Activity(
        State.WAITING,
        "The session of " + person + " ended in a long break. Say who is wearing the cap.",
        HoldCause.PERSON);
  }

  /** What a session with a signal does. */
  static Activity of(Session session, String stream, boolean signalOld) {
    return switch (session.readiness()) {
      case NO_MODEL -> new Activity(State.WAITING, session.fault(), HoldCause.MODEL);
      case MISFIT -> new Activity(State.MISMATCH, session.fault(), HoldCause.MODEL);
      case FITTING ->
          new Activity(
              State.WARMING, "The starter is being fitted to the electrodes.", HoldCause.WARMING);
      case WARMING -> new Activity(State.WARMING, "The filters are settling.", HoldCause.WARMING);
      case READY -> decoding(session, stream, signalOld);
    };
  }

  /**
   * @param askPerson whose session a long break ended, if nobody has been chosen since
   */
  static StationStatus status(
      Activity activity,
      Session session,
      boolean stopped,
      List<String> warnings,
      @Nullable String askPerson) {
    String error = session.recorder().state().error();
    return new StationStatus(
        activity.state(),
        // A client that shows only the reason learns of the failure too.
        error == null ? activity.reason() : activity.reason() + " " + error,
        error,
        stopped ? STOPPED : activity.held(),
        stopped ? HoldCause.STOP : activity.cause(),
        stopped,
        activity.state() == State.DECODING ? lost(session) : List.of(),
        warnings,
        askPerson);
  }

  private static Activity decoding(Session session, String stream, boolean signalOld) {
    List<String> lost = lost(session);
    String reason =
        "The signal is from '"
            + stream
            + (lost.isEmpty() ? "'." : "', without " + String.join(", ", lost) + ".");
    LoadedModel model = session.model();
    if (signalOld || model == null) {
      return new Activity(State.DECODING, reason, HoldCause.OLD_SIGNAL, OLD_SIGNAL);
    }
    Decoder decoder = model.decoder();
    String held = decoder.held();
    HoldCause cause = decoder.awaitsRest() ? HoldCause.REST : HoldCause.ELECTRODES;
    return new Activity(State.DECODING, reason, held == null ? null : cause, held);
  }

  private static List<String> lost(Session session) {
    LoadedModel model = session.model();
    return model == null ? List.of() : model.decoder().lostChannels();
  }
}
