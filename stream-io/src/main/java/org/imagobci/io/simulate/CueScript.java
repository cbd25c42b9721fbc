package org.imagobci.io.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/** Cues a simulated person through trials without end, each class once in every round. */
final class CueScript {
  static final double IMAGERY_SECONDS = 4;
  static final String TRIAL_END = "800";

  private static final double REST_SECONDS = 3;
  private static final int FIRST_CUE = 769;

  /** GDF's code for idling with open eyes. */
  private static final int REST_NUMBER = 276;

  private final SimulatedEeg person;
  private final List<String> round;
  private final Random random;
  private final int restSamples;
  private final int trialSamples;
  private long sample;

  CueScript(SimulatedEeg person, List<String> classes, long seed) {
    if (classes.isEmpty() || !classes.stream().allMatch(CueScript::canCue)) {
      throw new ImagoException(
          "The simulated person imagines %s, or rests; found %s."
              .formatted(SimulatedEeg.CLASSES, classes));
    }
    this.person = person;
    round = new ArrayList<>(classes);
    random = new Random(seed);
    restSamples = (int) Math.round(REST_SECONDS * person.settings().rateHz());
    trialSamples = restSamples + (int) Math.round(IMAGERY_SECONDS * person.settings().rateHz());
  }

  /** The samples in so many trials and the rest after the last. */
  long samplesIn(int trials) {
    return (long) trials * trialSamples + restSamples;
  }

  /** Call before each sample. Returns the code of the event that falls on it, if any. */
  @Nullable String advance() {
    long trial = sample / trialSamples;
    long phase = sample++ % trialSamples;
    if (phase == 0 && trial > 0) {
      person.imagine(null);
      return TRIAL_END;
    }
    if (phase != restSamples) {
      return null;
    }
    int turn = (int) (trial % round.size());
    if (turn == 0) {
      Collections.shuffle(round, random);
    }
    String label = round.get(turn);
    person.imagine(label);
    return label.equals(SimulatedEeg.REST)
        ? label
        : Integer.toString(FIRST_CUE + SimulatedEeg.CLASSES.indexOf(label));
  }

  /** An event as a number, for amplifiers that carry nothing else. */
  static int number(String code) {
    return code.equals(SimulatedEeg.REST) ? REST_NUMBER : Integer.parseInt(code);
  }

  private static boolean canCue(String label) {
    return label.equals(SimulatedEeg.REST) || SimulatedEeg.CLASSES.contains(label);
  }
}
