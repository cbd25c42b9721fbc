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

  private final SimulatedEeg person;
  private final List<String> round;
  private final Random random;
  private final int restSamples;
  private final int trialSamples;
  private long sample;

  CueScript(SimulatedEeg person, List<String> classes, long seed) {
    if (classes.isEmpty() || !SimulatedEeg.CLASSES.containsAll(classes)) {
      throw new ImagoException(
          "The simulated person imagines %s; found %s.".formatted(SimulatedEeg.CLASSES, classes));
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
    person.imagine(round.get(turn));
    return Integer.toString(FIRST_CUE + SimulatedEeg.CLASSES.indexOf(round.get(turn)));
  }
}
