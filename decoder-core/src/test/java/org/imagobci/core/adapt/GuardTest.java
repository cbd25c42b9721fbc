package org.imagobci.core.adapt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The two tests that watch supervised learning. */
class GuardTest {
  @Test
  void anAdaptedClassifierThatKeepsLosingIsFoundOut() {
    Guard guard = new Guard(2, 0.8);
    assertEquals(
        7,
        IntStream.range(0, 20)
            .filter(i -> guard.adaptedIsWorse(false, true))
            .findFirst()
            .orElseThrow());
  }

  @Test
  void ordinaryErrorsRaiseNoAlarm() {
    Guard guard = new Guard(4, 0.7);
    Random random = new Random(1);
    assertFalse(
        IntStream.range(0, 300).anyMatch(i -> guard.labelsContradict(random.nextDouble() < 0.6)));
  }

  @Test
  void aClassifierFromOtherPeopleDoubtsNoLabelUntilItHasProvedItself() {
    Guard guard = new Guard(2, Double.NaN);
    Scoreboard record = new Scoreboard();
    for (int trial = 0; trial < 30; trial++) {
      record.add(false);
      guard.review(record);
      assertFalse(guard.labelsContradict(false));
    }
    IntStream.range(0, 32).forEach(trial -> record.add(true));
    guard.review(record);
    assertEquals(0.8, guard.provenAccuracy());
    assertTrue(IntStream.range(0, 10).anyMatch(trial -> guard.labelsContradict(false)));
  }

  @Test
  void oneClassStopsTeachingUntilAnotherHasItsTurn() {
    Guard guard = new Guard(2, 0.8);
    assertEquals(8, IntStream.range(0, 50).filter(i -> guard.admits(0)).count());
    assertTrue(guard.admits(1));
    assertTrue(guard.admits(0));
  }
}
