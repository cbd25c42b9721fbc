package org.imagobci.server.session;

import org.imagobci.server.people.Scorer;
import org.imagobci.server.protocol.Difficulty;
import org.imagobci.server.protocol.ServerMessage.CommandMessage;
import org.imagobci.server.protocol.ServerMessage.TrialMessage;
import org.jspecify.annotations.Nullable;

/**
 * A session's trials and commands, whatever model decodes them: numbers them, tells clients, and
 * has them scored. For the decoding thread.
 */
final class TrialLog {
  /** The label of a trial that asks for no movement. Every model takes it. */
  static final String REST = "rest";

  static final String CLIENT = "client";
  static final String MARKER = "marker";
  static final String CALIBRATION = "calibration";

  private final SessionContext context;
  private final SessionRecorder recorder;
  private final Scorer scorer;
  private Difficulty difficulty = Difficulty.EASIEST;
  private int number;
  private @Nullable String cue;
  private String source = CLIENT;
  private @Nullable String answer;
  private boolean held;

  TrialLog(SessionContext context, SessionRecorder recorder, Scorer scorer) {
    this.context = context;
    this.recorder = recorder;
    this.scorer = scorer;
  }

  /** Who opened the trial that is open, if one is. */
  @Nullable String openBy() {
    return cue == null ? null : source;
  }

  Difficulty difficulty() {
    return difficulty;
  }

  void difficulty(Difficulty next) {
    difficulty = next;
    context.publisher().difficulty(next);
  }

  /** Opens a trial whose cue came this long before the end of the signal so far. */
  void start(String label, String by, double secondsAgo) {
    cue = label;
    source = by;
    answer = null;
    held = false;
    context.publisher().trial(new TrialMessage(label, by, ++number), context.now());
    if (!by.equals(CALIBRATION)) {
      scorer.trialStarted(label, secondsAgo);
    }
  }

  /** Counts a decision. While commands are held, a trial without one is not the person's miss. */
  void decided(double hopSeconds, boolean clean, boolean commandsHeld) {
    scorer.decided(hopSeconds, clean);
    held |= commandsHeld;
  }

  /** Sends a command with the open trial, if any. One that a client chose is not scored. */
  void command(long seq, String label, double confidence, double time, boolean manual) {
    CommandMessage message =
        cue == null
            ? new CommandMessage(seq, label, confidence, null, null, null, manual)
            : new CommandMessage(seq, label, confidence, number, cue, label.equals(cue), manual);
    byte[] sent = context.publisher().command(message, time);
    recorder.note(Track.COMMANDS, time, sent);
    context.counters().commanded();
    held |= manual;
    if (!manual && answer == null) {
      answer = label;
      scorer.command(label);
    }
  }

  /**
   * Closes the open trial, if any.
   *
   * @param whole false if it was cut short
   */
  void end(boolean whole) {
    String ended = cue;
    if (ended == null) {
      return;
    }
    cue = null;
    boolean counts = answer != null || (whole && !held);
    if (counts) {
      scorer.trialEnded();
    } else {
      scorer.trialDropped();
    }
    context.publisher().trial(new TrialMessage(null, source, number), context.now());
    if (counts && difficulty.follow() && !ended.equals(REST)) {
      difficulty(difficulty.after(ended.equals(answer)));
    }
  }
}
