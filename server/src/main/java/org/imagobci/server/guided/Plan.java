package org.imagobci.server.guided;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;

/** What a guided calibration asks of the person, and what it trains afterwards. */
public record Plan(List<String> classes, int trialsPerClass, String decoder, Timing timing) {
  /** The fewest trials of each class that are worth training on. */
  public static final int MIN_TRIALS_PER_CLASS = 4;

  private static final int MAX_TRIALS_PER_CLASS = 200;
  private static final int MAX_CLASSES = 8;
  private static final int MAX_LABEL_LENGTH = 64;
  private static final double MAX_PHASE_SECONDS = 300;
  private static final double MIN_TRIAL_SECONDS = 2;

  /** The length of each phase, in seconds of signal. */
  public record Timing(double baseline, double cross, double cue, double imagery, double pause) {
    /** The person imagines from the cue's onset on. */
    public double trialSeconds() {
      return cue + imagery;
    }
  }

  /** Reads a client's {@code calibration} message; what it leaves out gets the usual value. */
  public static Plan from(JsonNode message) {
    double trials =
        number(message, "trials_per_class", 20, MIN_TRIALS_PER_CLASS, MAX_TRIALS_PER_CLASS);
    if (trials != Math.rint(trials)) {
      throw new ImagoException("'trials_per_class' must be a whole number; found " + trials + ".");
    }
    return new Plan(
        message.hasNonNull("classes") ? classes(message.get("classes")) : List.of("left", "right"),
        (int) trials,
        message.hasNonNull("decoder") ? message.get("decoder").asText() : "auto",
        timing(message.path("timing")));
  }

  public int trials() {
    return classes.size() * trialsPerClass;
  }

  private static List<String> classes(JsonNode names) {
    if (!names.isArray() || names.size() < 2 || names.size() > MAX_CLASSES) {
      throw new ImagoException(
          "'classes' must list 2 to " + MAX_CLASSES + " names, as in [\"left\", \"right\"].");
    }
    List<String> classes = new ArrayList<>();
    for (JsonNode node : names) {
      String name = node.isTextual() ? node.textValue().strip() : "";
      if (name.isEmpty()
          || name.contains(",")
          || name.length() > MAX_LABEL_LENGTH
          || name.chars().anyMatch(Character::isISOControl)) {
        throw new ImagoException(
            "A class's name must be one line of 1 to "
                + MAX_LABEL_LENGTH
                + " characters, without a comma.");
      }
      if (classes.stream().map(CueCodes::canonical).anyMatch(CueCodes.canonical(name)::equals)) {
        throw new ImagoException("The class '" + name + "' is listed twice.");
      }
      if (CueCodes.canonical(name).matches("768|783|800|1023")) {
        throw new ImagoException(
            "'" + name + "' marks a part of a trial, and cannot name a class.");
      }
      classes.add(name);
    }
    return List.copyOf(classes);
  }

  private static Timing timing(JsonNode node) {
    Timing timing =
        new Timing(
            number(node, "baseline_s", 20, 0, MAX_PHASE_SECONDS),
            number(node, "cross_s", 2, 0, MAX_PHASE_SECONDS),
            number(node, "cue_s", 1, 0, MAX_PHASE_SECONDS),
            number(node, "imagery_s", 4, 0, MAX_PHASE_SECONDS),
            number(node, "pause_s", 2.5, 0, MAX_PHASE_SECONDS));
    if (timing.trialSeconds() < MIN_TRIAL_SECONDS) {
      throw new ImagoException(
          "'cue_s' and 'imagery_s' must add up to at least 2 s, to hold a window; found "
              + timing.trialSeconds()
              + ".");
    }
    return timing;
  }

  private static double number(
      JsonNode parent, String field, double usual, int least, double most) {
    if (!parent.hasNonNull(field)) {
      return usual;
    }
    JsonNode node = parent.get(field);
    if (!node.isNumber() || node.doubleValue() < least || node.doubleValue() > most) {
      throw new ImagoException(
          "'" + field + "' must be a number from " + least + " to " + (int) most + ".");
    }
    return node.doubleValue();
  }
}
