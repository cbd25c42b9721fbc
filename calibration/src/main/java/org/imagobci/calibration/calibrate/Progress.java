package org.imagobci.calibration.calibrate;

/** Hears how far a calibration has come, from any thread. To abandon the work, throw from here. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (step, fraction) -> {};

  /**
   * @param step what is under way, for people to read
   * @param fraction how much of all the work is done, from 0 to 1
   */
  void at(String step, double fraction);
}
