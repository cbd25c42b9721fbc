package org.imagobci.core.decode;

import org.imagobci.core.classify.Softmax;
import org.imagobci.core.signal.Quality;

/**
 * What a decoder made of one window. The decoder reuses it for the next, so read it before pushing
 * more.
 */
public final class Decision {
  final double[] probabilities;
  final double[] evidence;
  long sample;
  Quality quality = Quality.WARMING;
  double uncertainty = Double.NaN;
  int command = -1;
  double confidence;
  double activity;

  Decision(int classes) {
    probabilities = new double[classes];
    evidence = new double[classes];
  }

  /** Frames received up to the window's end. */
  public long sample() {
    return sample;
  }

  /** The likeliest class. */
  public int label() {
    return Softmax.largest(probabilities);
  }

  public double probability(int label) {
    return probabilities[label];
  }

  /** The evidence gathered for a class, from 0 to 1, where 1 is the threshold of a command. */
  public double evidence(int label) {
    return evidence[label];
  }

  public Quality quality() {
    return quality;
  }

  /** The probability of imagery, judged by the calibration's rest alone. */
  public double activity() {
    return activity;
  }

  /** The method's own doubt, or NaN where it has none. */
  public double uncertainty() {
    return uncertainty;
  }

  /** The class that {@link Decoder#command} fired, or -1. */
  public int command() {
    return command;
  }

  /** How strongly the recent windows back the command, from chance to 1. */
  public double confidence() {
    return confidence;
  }
}
