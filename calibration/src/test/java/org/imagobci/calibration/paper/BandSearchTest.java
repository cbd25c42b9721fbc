package org.imagobci.calibration.paper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.imagobci.calibration.trial.Run;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.signal.Input;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;

class BandSearchTest {
  private static final int RATE_HZ = 128;
  private static final int TRIALS = 120;
  private static final int TRIAL_SECONDS = 5;

  @Test
  void findsALateRhythmAboveThirtyHertz() {
    BandSearch.Result found = BandSearch.search(List.of(run(4)), 2, 1);
    assertEquals(35, found.band().highHz(), 1);
    assertTrue(found.startSeconds() > 2.2 && found.endSeconds() > 3.7, found.toString());
  }

  @Test
  void staysWithinShortTrials() {
    assertTrue(BandSearch.search(List.of(run(2.5)), 2, 1).endSeconds() <= 2.5);
  }

  @Test
  void refusesTrialsShorterThanItsShortestSpan() {
    assertThrows(ImagoException.class, () -> BandSearch.search(List.of(run(0.8)), 2, 1));
  }

  /** Noise, with 33 Hz on the channel of the class from 3 to 4 s after each cue. */
  private static Run run(double imagerySeconds) {
    Random random = new Random(12);
    float[][] samples = new float[2][(TRIALS + 1) * TRIAL_SECONDS * RATE_HZ];
    for (float[] channel : samples) {
      for (int i = 0; i < channel.length; i++) {
        channel[i] = (float) (10 * random.nextGaussian());
      }
    }
    List<Event> events = new ArrayList<>();
    for (int trial = 0; trial < TRIALS; trial++) {
      int cue = 1 + trial * TRIAL_SECONDS;
      events.add(new Event(cue, imagerySeconds, trial % 2 == 0 ? "a" : "b"));
      for (int i = (cue + 3) * RATE_HZ; i < (cue + 4) * RATE_HZ; i++) {
        samples[trial % 2][i] += (float) (7 * Math.sin(2 * Math.PI * 33 * i / RATE_HZ));
      }
    }
    List<Channel> channels = List.of(new Channel("C3", "uV", true), new Channel("C4", "uV", true));
    return Run.of(
        new Recording("simulated", RATE_HZ, channels, samples, events, List.of()),
        new Input(2, new int[] {0, 1}, new double[] {1, 1}, RATE_HZ),
        new TrialRules(List.of("a", "b"), Map.of("a", "a", "b", "b"), 0.5, 4));
  }
}
