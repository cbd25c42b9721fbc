package org.imagobci.server.guided;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.imagobci.server.protocol.CalibrationPlan;

/**
 * The Graz paradigm as a state machine: a baseline, then cross, cue, imagery and pause for each
 * trial. Its clock is the signal itself, so it stands still while no samples arrive.
 */
public final class Paradigm {
  /** A pause varies by this share either way, so that the next cue cannot be anticipated. */
  private static final double PAUSE_JITTER = 0.2;

  private static final double SETTLE_SECONDS = 3;

  /** What the person sees. */
  public enum Phase {
    BASELINE,
    CROSS,
    CUE,
    IMAGERY,
    PAUSE,
    /** Held by the therapist or by a lost signal. */
    PAUSED,
    /** All trials are done. */
    OVER
  }

  private final CalibrationPlan plan;
  private final Random random;
  private final List<String> order = new ArrayList<>();
  private Phase phase = Phase.BASELINE;
  private double durationSeconds;
  private double elapsedSeconds;
  private int completed;

  public Paradigm(CalibrationPlan plan, Random random) {
    this.plan = plan;
    this.random = random;
    durationSeconds = plan.timing().baseline();
    // Blocks of two trials a class are shuffled apart, so an early finish is balanced too.
    for (int left = plan.trialsPerClass(); left > 0; left -= 2) {
      List<String> block = new ArrayList<>(plan.classes());
      if (left > 1) {
        block.addAll(plan.classes());
      }
      Collections.shuffle(block, random);
      order.addAll(block);
    }
  }

  public Phase phase() {
    return phase;
  }

  public double durationSeconds() {
    return durationSeconds;
  }

  /** Whether the person is being asked to imagine {@link #label}. */
  public boolean imagining() {
    return phase == Phase.CUE || phase == Phase.IMAGERY;
  }

  /** The class of the trial under way. */
  public String label() {
    return order.get(completed);
  }

  /** The trial under way, counted from 1; between trials, the last one that was completed. */
  public int trial() {
    return imagining() || phase == Phase.CROSS ? completed + 1 : completed;
  }

  /** The completed trials of the class that has fewest. */
  public int fewestTrials() {
    List<String> done = order.subList(0, completed);
    return plan.classes().stream().mapToInt(c -> Collections.frequency(done, c)).min().orElse(0);
  }

  /**
   * Lets that much signal pass, and says whether the phase changed. A burst never carries over into
   * the next phase, which the person has not yet seen.
   */
  public boolean advance(double seconds) {
    elapsedSeconds += seconds;
    if (phase == Phase.PAUSED || phase == Phase.OVER || elapsedSeconds < durationSeconds) {
      return false;
    }
    CalibrationPlan.Timing timing = plan.timing();
    switch (phase) {
      case CROSS -> enter(Phase.CUE, timing.cue());
      case CUE -> enter(Phase.IMAGERY, timing.imagery());
      case IMAGERY -> {
        completed++;
        enter(Phase.PAUSE, timing.pause() * (1 + PAUSE_JITTER * (2 * random.nextDouble() - 1)));
      }
      default -> enter(completed < order.size() ? Phase.CROSS : Phase.OVER, timing.cross());
    }
    return true;
  }

  /** Holds the paradigm. A trial under way is void, and comes again. */
  public void pause() {
    enter(Phase.PAUSED, 0);
  }

  /** Goes on, after a short rest in which the person and the filters settle. */
  public void resume() {
    double baseline = plan.timing().baseline();
    enter(Phase.BASELINE, completed == 0 ? baseline : Math.min(baseline, SETTLE_SECONDS));
  }

  private void enter(Phase next, double seconds) {
    phase = next;
    durationSeconds = seconds;
    elapsedSeconds = 0;
  }
}
