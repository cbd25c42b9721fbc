package org.imagobci.server.protocol;

import java.util.List;
import java.util.Objects;
import org.imagobci.core.ImagoException;

/**
 * What a guided calibration asks of the person, and what it trains afterwards.
 *
 * @param classes empty for the person's usual ones
 * @param attempted whether the person tries to move, rather than imagines it
 */
public record CalibrationPlan(
    List<String> classes, boolean attempted, int trialsPerClass, String decoder, Timing timing) {
  /** The fewest trials of each class that are worth training on. */
  public static final int MIN_TRIALS_PER_CLASS = 4;

  private static final String IMAGINED = "imagined";
  private static final String ATTEMPTED = "attempted";
  private static final int MAX_TRIALS_PER_CLASS = 200;
  private static final int MAX_PHASE_SECONDS = 300;
  private static final double MIN_TRIAL_SECONDS = 2;

  /** The length of each phase, in seconds of signal. */
  public record Timing(double baseline, double cross, double cue, double imagery, double pause) {
    /** The person imagines from the cue's onset on. */
    public double trialSeconds() {
      return cue + imagery;
    }
  }

  /** What the message leaves out gets the usual value. */
  static CalibrationPlan from(MessageFields message) {
    double trials =
        message.number("trials_per_class", 20, MIN_TRIALS_PER_CLASS, MAX_TRIALS_PER_CLASS);
    if (trials != Math.rint(trials)) {
      throw new ImagoException("'trials_per_class' must be a whole number; found " + trials + ".");
    }
    return new CalibrationPlan(
        message.classes(),
        message.has("movement") && message.oneOf("movement", IMAGINED, ATTEMPTED).equals(ATTEMPTED),
        (int) trials,
        Objects.requireNonNullElse(message.textOrNull("decoder"), "auto"),
        timing(new MessageFields(message.object().path("timing"))));
  }

  public CalibrationPlan withClasses(List<String> others) {
    return new CalibrationPlan(others, attempted, trialsPerClass, decoder, timing);
  }

  public int trials() {
    return classes.size() * trialsPerClass;
  }

  String movement() {
    return attempted ? ATTEMPTED : IMAGINED;
  }

  private static Timing timing(MessageFields fields) {
    Timing timing =
        new Timing(
            fields.number("baseline_s", 20, 0, MAX_PHASE_SECONDS),
            fields.number("cross_s", 2, 0, MAX_PHASE_SECONDS),
            fields.number("cue_s", 1, 0, MAX_PHASE_SECONDS),
            fields.number("imagery_s", 4, 0, MAX_PHASE_SECONDS),
            fields.number("pause_s", 2.5, 0, MAX_PHASE_SECONDS));
    if (timing.trialSeconds() < MIN_TRIAL_SECONDS) {
      throw new ImagoException(
          "'cue_s' and 'imagery_s' must add up to at least 2 s, to hold a window; found "
              + timing.trialSeconds()
              + ".");
    }
    return timing;
  }
}
