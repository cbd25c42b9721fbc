package org.imagobci.server.protocol;

/**
 * How much evidence a command needs.
 *
 * @param level from 0, the named false-command rate, to 1
 * @param follow whether the level follows the person's results
 */
public record Difficulty(double level, boolean follow) {
  public static final Difficulty EASIEST = new Difficulty(0, false);

  private static final int STEPS = 20;

  /** One step up for a hit and three down otherwise, which balances at three hits in four. */
  public Difficulty after(boolean hit) {
    long step = Math.round(level * STEPS) + (hit ? 1 : -3);
    return follow ? new Difficulty(Math.max(0, Math.min(1, (double) step / STEPS)), true) : this;
  }
}
