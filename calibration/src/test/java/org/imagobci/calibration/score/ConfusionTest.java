package org.imagobci.calibration.score;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Kappa and the binomial test, against values worked by hand. */
class ConfusionTest {
  @Test
  void scoresFollowFromTheCounts() {
    Confusion confusion = new Confusion(2);
    IntStream.range(0, 10).forEach(i -> confusion.add(i % 2, i == 0 ? 1 : i % 2));
    assertEquals(0.9, confusion.accuracy(), 1e-12);
    assertEquals(0.8, confusion.kappa(), 1e-12);
    assertEquals(11.0 / 1024, confusion.pValue(), 1e-12);
  }

  @Test
  void alwaysAnsweringTheCommonestClassIsChance() {
    Confusion confusion = new Confusion(2);
    IntStream.range(0, 100).forEach(i -> confusion.add(i < 80 ? 0 : 1, 0));
    assertEquals(0, confusion.kappa(), 1e-12);
    assertTrue(confusion.pValue() > 0.5);
  }
}
