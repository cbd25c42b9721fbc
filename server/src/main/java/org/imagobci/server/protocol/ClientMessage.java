package org.imagobci.server.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a client may send, once its fields have been checked. */
public sealed interface ClientMessage {
  /** A TCP client's token, and perhaps its station. */
  record Auth(@Nullable String token, @Nullable String station) implements ClientMessage {
    /** Leaves the token out, so that it reaches no log. */
    @Override
    public String toString() {
      return "Auth[" + station + "]";
    }
  }

  /** A TCP client's choice of station. */
  record Subscribe(String station) implements ClientMessage {}

  /** The person is asked to imagine this class, or to rest. */
  record TrialStart(String label) implements ClientMessage {}

  /** The client's open trial is over. An abandoned one was cut short, and teaches nothing. */
  record TrialEnd(boolean abandoned) implements ClientMessage {}

  /** Who wears the cap from now on; null is nobody. */
  record SelectPerson(@Nullable String person) implements ClientMessage {}

  /** The amplifier to read, and its marker stream. */
  record SelectStream(String stream, @Nullable String markers) implements ClientMessage {}

  /** A listed model, or the starter for these classes. No classes are the person's usual ones. */
  record SelectModel(String model, List<String> classes) implements ClientMessage {}

  /** The best model at hand for these classes, learning as it goes. */
  record Play(List<String> classes) implements ClientMessage {}

  /** Switches the recording on or off. */
  record SetRecording(boolean enabled) implements ClientMessage {}

  /** Stops or resumes all commands. */
  record SetStopped(boolean stopped) implements ClientMessage {}

  /** Sets the difficulty. A null field stays as it is. */
  record SetDifficulty(@Nullable Double level, @Nullable Boolean follow) implements ClientMessage {}

  /** A command that a game's developer chooses in the demo. */
  record Fire(String label) implements ClientMessage {}

  /** Freezes, releases or undoes adaptation. */
  record SteerAdaptation(AdaptationAction action) implements ClientMessage {}

  /** Begins a guided calibration. */
  record StartCalibration(CalibrationPlan plan) implements ClientMessage {}

  /** Acts on the guided calibration under way. */
  record SteerCalibration(CalibrationAction action) implements ClientMessage {}

  /** What a client can do to adaptation. */
  enum AdaptationAction {
    PAUSE,
    RESUME,
    RESET
  }

  /** What a client can do to a calibration under way. */
  enum CalibrationAction {
    PAUSE,
    RESUME,
    FINISH,
    CANCEL
  }
}
