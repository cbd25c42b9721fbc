package org.imagobci.core.classify.paper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class BeliefTest {
  @Test
  void oneSourceGivesTheMassesOfThePapersTable() {
    // P1 = 0.8 and P2 = 0.2: 0.64 on the first, 0.04 on the second, 0.16 on either, 0.16 in
    // conflict
    Belief belief = fused(Math.log(4));
    assertEquals(0.16 / 0.84, belief.uncertainty(), 1e-12);
    assertEquals(Math.log(0.72 / 0.12), belief.logOdds(), 1e-12);
  }

  @Test
  void agreementRaisesBeliefAndLowersUncertainty() {
    assertTrue(fused(1, 1).logOdds() > fused(1).logOdds());
    assertTrue(fused(1, 1).uncertainty() < fused(1).uncertainty());
  }

  @Test
  void theOrderOfSourcesDoesNotMatter() {
    assertEquals(fused(2, -0.5, 1).logOdds(), fused(1, 2, -0.5).logOdds(), 1e-12);
  }

  @Test
  void totalConflictGivesEvenOdds() {
    assertEquals(0, fused(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY).logOdds(), 1e-9);
  }

  @Test
  void twoClassesScoreApartByTheirLogOdds() {
    double[] scores = new double[2];
    new Pairs(2).combine(new double[] {-900}, scores);
    assertEquals(-900, scores[0] - scores[1], 1e-12);
  }

  private static Belief fused(double... logOdds) {
    Belief belief = new Belief();
    for (double each : logOdds) {
      belief.add(each);
    }
    return belief;
  }
}
