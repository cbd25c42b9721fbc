package org.imagobci.core.signal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where a model's channels are in the frames of a stream or file.
 *
 * @param width values in one frame
 * @param source for each channel that the model reads, its position in the frame, or {@link
 *     #ABSENT}
 * @param toMicrovolts for each channel that the model reads, the factor that gives microvolts
 * @param rateHz frames a second
 */
public record Input(int width, int[] source, double[] toMicrovolts, double rateHz) {
  /** The source of a channel that the stream lacks. */
  public static final int ABSENT = -1;

  /** Frames that already hold the montage's used channels, in microvolts and at its rate. */
  public static Input matching(Montage montage) {
    double[] ones = new double[montage.size()];
    Arrays.fill(ones, 1);
    return new Input(
        ones.length, IntStream.range(0, ones.length).toArray(), ones, montage.rateHz());
  }
}
