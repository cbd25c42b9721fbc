package org.imagobci.core.decode;

/**
 * Keeps the times that say whether a window may be taken for rest. Times are seconds of the stream.
 */
final class RestTiming {
  /** A borrowed model fires nothing until it has had this much clean signal. */
  private static final double FIRST_REST_SECONDS = 30;

  /** Until then its mean moves too fast for its scores to say anything of rest. */
  private static final double FIRST_MEAN_SECONDS = 5;

  /** An effort that fired a command is no rest; but what lasts longer than this is no effort. */
  private static final double LONGEST_EFFORT_SECONDS = 12;

  private final boolean borrowed;
  private final double aftermathSeconds;
  private double cleanSeconds;
  private double lastCommand;

  /** No window that ends before this time is at rest. */
  private double busyUntil;

  RestTiming(Model model) {
    borrowed = model.safeguards().borrowed();
    aftermathSeconds = TrialRules.AFTERMATH_SECONDS + Math.max(0, model.windowSeconds() - 1) / 2;
  }

  void newStream() {
    busyUntil = 0;
  }

  /** A movement that was asked for ends at this time, and lingers for a while. */
  void movementEnds(double time) {
    busyUntil = Math.max(busyUntil, time + aftermathSeconds);
  }

  /** A cue ends whatever was asked for before it. */
  void cued(double time) {
    busyUntil = Math.min(busyUntil, time + aftermathSeconds);
  }

  boolean busy(double now) {
    return now < busyUntil;
  }

  void commanded(double now) {
    lastCommand = now;
  }

  /** Whether the effort behind the last command could still be going on. */
  boolean effortMayLast(double now) {
    return now - lastCommand < LONGEST_EFFORT_SECONDS;
  }

  void addClean(double seconds) {
    cleanSeconds += seconds;
  }

  void forgetClean() {
    cleanSeconds = 0;
  }

  boolean knowsMean() {
    return !borrowed || cleanSeconds >= FIRST_MEAN_SECONDS;
  }

  boolean sawFirstRest() {
    return cleanSeconds >= FIRST_REST_SECONDS;
  }
}
