package org.imagobci.server.people;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.imagobci.core.filter.Band;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;

/** Measures mu and beta power over each hemisphere's hand area, from a stream's ring. */
final class MotorPower {
  /** The order of a measurement's values. */
  static final int LEFT_MU = 0;

  static final int RIGHT_MU = 1;
  static final int LEFT_BETA = 2;
  static final int RIGHT_BETA = 3;

  private static final Band MU = new Band(8, 13);
  private static final Band BETA = new Band(13, 30);

  /** Left and right electrodes, nearest to the hand area first. */
  private static final List<String> SITES =
      List.of("C3 C4", "CP3 CP4", "FC3 FC4", "C1 C2", "C5 C6", "FC5 FC6");

  /** Their mean is subtracted, which removes the reference and what both sides share. */
  private static final List<String> SURROUND =
      List.of("CZ CZ", "F3 F4", "P3 P4", "FC1 FC2", "FC5 FC6", "CP1 CP2", "CP5 CP6");

  private static final int FEWEST_AROUND = 3;

  private final SampleRing ring;
  private final double rateHz;
  private final int[] site;
  private final List<int[]> surround;

  private MotorPower(SampleRing ring, double rateHz, int[] site, List<int[]> surround) {
    this.ring = ring;
    this.rateHz = rateHz;
    this.site = site;
    this.surround = surround;
  }

  /** Empty unless the stream names an electrode over each hand area. */
  static Optional<MotorPower> of(StreamDescription stream, SampleRing ring) {
    List<String> labels =
        stream.channels().stream()
            .map(each -> each.eeg() ? Labels.canonical(each.label()) : "")
            .toList();
    return pairs(SITES, labels)
        .findFirst()
        .map(
            site -> {
              List<int[]> around =
                  pairs(SURROUND, labels).filter(pair -> pair[0] != site[0]).toList();
              return new MotorPower(
                  ring, stream.rateHz(), site, around.size() < FEWEST_AROUND ? List.of() : around);
            });
  }

  /**
   * Welch's estimate, from half-overlapping seconds between two positions of the ring. Null if no
   * whole second is there, or a channel is flat or not a number.
   */
  double @Nullable [] between(long from, long to) {
    int length = (int) Math.round(rateHz);
    double[] frames = new double[length * ring.width()];
    double[] times = new double[length];
    double[] power = new double[4];
    int segments = 0;
    for (long start = to - length; start >= from; start -= Math.max(1, length / 2)) {
      if (ring.read(start, length, frames, times) == length) {
        segments++;
        for (int side = 0; side < 2; side++) {
          double[] spectrum = spectrum(derivation(frames, length, side));
          power[LEFT_MU + side] += within(MU, spectrum);
          power[LEFT_BETA + side] += within(BETA, spectrum);
        }
      }
    }
    for (int i = 0; i < power.length; i++) {
      power[i] /= segments;
    }
    return Arrays.stream(power).allMatch(each -> each > 0 && Double.isFinite(each)) ? power : null;
  }

  private static Stream<int[]> pairs(List<String> names, List<String> labels) {
    return names.stream()
        .map(pair -> Arrays.stream(pair.split(" ")).mapToInt(labels::indexOf).toArray())
        .filter(pair -> pair[0] >= 0 && pair[1] >= 0);
  }

  private double[] derivation(double[] frames, int length, int side) {
    double[] signal = new double[length];
    for (int i = 0; i < length; i++) {
      int frame = i * ring.width();
      signal[i] = frames[frame + site[side]];
      for (int[] pair : surround) {
        signal[i] -= frames[frame + pair[side]] / surround.size();
      }
    }
    return signal;
  }

  /** The squared magnitudes of the Hann-tapered signal, padded to a power of two. */
  private static double[] spectrum(double[] signal) {
    double mean = Arrays.stream(signal).sum() / signal.length;
    double[][] parts = new double[2][2 * Integer.highestOneBit(signal.length)];
    for (int i = 0; i < signal.length; i++) {
      parts[0][i] = (signal[i] - mean) * Math.pow(Math.sin(Math.PI * i / signal.length), 2);
    }
    FastFourierTransformer.transformInPlace(
        parts, DftNormalization.STANDARD, TransformType.FORWARD);
    double[] spectrum = new double[parts[0].length];
    Arrays.setAll(spectrum, i -> parts[0][i] * parts[0][i] + parts[1][i] * parts[1][i]);
    return spectrum;
  }

  private double within(Band band, double[] spectrum) {
    int end =
        Math.min(spectrum.length / 2, (int) Math.ceil(band.highHz() / rateHz * spectrum.length));
    int first = Math.min(end, (int) Math.ceil(band.lowHz() / rateHz * spectrum.length));
    return Arrays.stream(spectrum, first, end).sum();
  }
}
