package org.imagobci.io.simulate;

import java.util.SplittableRandom;

/** Gaussian noise of unit variance whose spectrum does not depend on the sampling rate. */
final class Noise {
  private static final double WARM_UP_TIME_CONSTANTS = 3;

  private final SplittableRandom random;
  private final double first;
  private final double second;
  private final double drive;
  private double last;
  private double beforeLast;

  /** x[n] = first x[n-1] + second x[n-2] + drive e[n] */
  private Noise(double first, double second, SplittableRandom random) {
    this.random = random;
    this.first = first;
    this.second = second;
    drive = Math.sqrt((1 + second) * ((1 - second) * (1 - second) - first * first) / (1 - second));
  }

  /** Flat below the corner, and falling as 1/f² above it. */
  static Noise below(double cornerHz, double rateHz, SplittableRandom random) {
    Noise noise = new Noise(Math.exp(-2 * Math.PI * cornerHz / rateHz), 0, random);
    noise.last = random.nextGaussian();
    return noise;
  }

  /** A rhythm that waxes and wanes. */
  static Noise around(double centreHz, double widthHz, double rateHz, SplittableRandom random) {
    double radius = Math.exp(-Math.PI * widthHz / rateHz);
    Noise noise =
        new Noise(2 * radius * Math.cos(2 * Math.PI * centreHz / rateHz), -radius * radius, random);
    for (int i = 0; i < WARM_UP_TIME_CONSTANTS / (1 - radius); i++) {
      noise.next();
    }
    return noise;
  }

  double next() {
    double value = first * last + second * beforeLast + drive * random.nextGaussian();
    beforeLast = last;
    last = value;
    return value;
  }
}
