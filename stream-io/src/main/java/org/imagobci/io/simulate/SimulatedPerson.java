package org.imagobci.io.simulate;

import java.util.SplittableRandom;

/** What sets one simulated person apart from another, and stays the same from day to day. */
public final class SimulatedPerson {
  /** The person of the demo, and of every simulation that names no other. */
  public static final SimulatedPerson STANDARD = standard(SimulatedEffort.TRIES);

  /**
   * A person's motor rhythms.
   *
   * @param gain scales their amplitude
   * @param depth the share of the amplitude that a trial takes off, opposite the hand
   * @param sameSideShare how much of that is taken off on the hand's own side
   * @param lapseShare the share of trials in which the mind is elsewhere
   * @param offset how far the hand areas lie from the usual place, outwards and forwards
   */
  record Rhythms(
      double muHz,
      double betaHz,
      double gain,
      double depth,
      double sameSideShare,
      double lapseShare,
      Spot offset) {}

  private final Rhythms rhythms;
  private final SimulatedEffort effort;

  private SimulatedPerson(Rhythms rhythms, SimulatedEffort effort) {
    this.rhythms = rhythms;
    this.effort = effort;
  }

  /** The standard person's cortex, with another effort. */
  public static SimulatedPerson standard(SimulatedEffort effort) {
    return new SimulatedPerson(new Rhythms(11, 21, 1, 0.55, 0, 0.12, new Spot(0, 0)), effort);
  }

  /** A person drawn at random. The same seed gives the same person. */
  public static SimulatedPerson of(long seed, SimulatedEffort effort) {
    SplittableRandom random = new SplittableRandom(seed);
    Rhythms rhythms =
        new Rhythms(
            random.nextDouble(9.5, 12),
            random.nextDouble(18, 24),
            random.nextDouble(1, 1.5),
            random.nextDouble(0.5, 0.65),
            random.nextDouble(0.1, 0.35),
            random.nextDouble(0.02, 0.06),
            new Spot(random.nextDouble(-0.3, 0.3), random.nextDouble(-0.3, 0.3)));
    return new SimulatedPerson(rhythms, effort);
  }

  Rhythms rhythms() {
    return rhythms;
  }

  SimulatedEffort effort() {
    return effort;
  }
}
