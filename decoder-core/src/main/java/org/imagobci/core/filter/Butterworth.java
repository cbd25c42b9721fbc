package org.imagobci.core.filter;

import java.util.Locale;
import org.ejml.data.Complex_F64;
import org.ejml.ops.ComplexMath_F64;
import org.imagobci.core.ImagoException;
import org.imagobci.core.kernel.Biquads;

/**
 * A digital Butterworth band-pass, the same as SciPy's {@code butter(4, band, "bandpass")}, as a
 * gain and second-order sections (1 − z⁻²) / (1 + a₁ z⁻¹ + a₂ z⁻²).
 *
 * @param denominators a₁ and a₂ for each section in turn
 */
record Butterworth(double gain, double[] denominators) {
  /** The order of the low-pass prototype. */
  private static final int ORDER = Biquads.SECTIONS;

  static Butterworth bandPass(Band band, double rateHz) {
    if (!(band.highHz() < rateHz / 2)) {
      throw new ImagoException(
          String.format(
              Locale.ROOT,
              "The band %s:%s Hz needs a rate above %s Hz, but the signal has %s Hz."
                  + " Choose a lower band.",
              band.lowHz(),
              band.highHz(),
              2 * band.highHz(),
              rateHz));
    }
    // The edges are warped so that s = (z − 1) / (z + 1) puts them back where they were asked for.
    double low = Math.tan(Math.PI * band.lowHz() / rateHz);
    double high = Math.tan(Math.PI * band.highHz() / rateHz);
    double width = high - low;
    double gain = Math.pow(width, ORDER);
    double[] denominators = new double[2 * ORDER];
    for (int k = 0; k < ORDER / 2; k++) {
      // A prototype pole p becomes the two roots of s² − p width s + low high.
      double angle = Math.PI * (2 * k + 1 + ORDER) / (2 * ORDER);
      double re = width / 2 * Math.cos(angle);
      double im = width / 2 * Math.sin(angle);
      Complex_F64 root = new Complex_F64();
      ComplexMath_F64.sqrt(new Complex_F64(re * re - im * im - low * high, 2 * re * im), root);
      gain *= section(re + root.real, im + root.imaginary, denominators, 4 * k);
      gain *= section(re - root.real, im - root.imaginary, denominators, 4 * k + 2);
    }
    return new Butterworth(gain, denominators);
  }

  double largestPoleRadius() {
    double largest = 0;
    for (int s = 0; s < ORDER; s++) {
      largest = Math.max(largest, denominators[2 * s + 1]);
    }
    return Math.sqrt(largest);
  }

  /** Writes the bilinear transform of s / ((s − q)(s − q̄)), and returns its gain. */
  private static double section(double re, double im, double[] out, int at) {
    double norm = re * re + im * im;
    double a0 = 1 - 2 * re + norm;
    out[at] = 2 * (norm - 1) / a0;
    out[at + 1] = (1 + 2 * re + norm) / a0;
    return 1 / a0;
  }
}
