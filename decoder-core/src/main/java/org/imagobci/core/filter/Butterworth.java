package org.imagobci.core.filter;

import java.util.Locale;
import org.ejml.data.Complex_F64;
import org.ejml.ops.ComplexMath_F64;
import org.imagobci.core.ImagoException;

/**
 * A digital Butterworth band-pass, the same as SciPy's {@code butter(4, band, "bandpass")}, as
 * second-order sections g (1 − z⁻²) / (1 + a₁ z⁻¹ + a₂ z⁻²).
 */
final class Butterworth {
  /** The order of the low-pass prototype, and so the number of sections. */
  static final int SECTIONS = 4;

  private Butterworth() {}

  /** Returns g, a₁ and a₂ for each section in turn. */
  static double[] bandPass(Band band, double rateHz) {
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
    double[] sections = new double[3 * SECTIONS];
    for (int k = 0; k < SECTIONS / 2; k++) {
      // A prototype pole p becomes the two roots of s² − p width s + low high.
      double angle = Math.PI * (2 * k + 1 + SECTIONS) / (2 * SECTIONS);
      double re = width / 2 * Math.cos(angle);
      double im = width / 2 * Math.sin(angle);
      Complex_F64 root = new Complex_F64();
      ComplexMath_F64.sqrt(new Complex_F64(re * re - im * im - low * high, 2 * re * im), root);
      section(re + root.real, im + root.imaginary, width, sections, 6 * k);
      section(re - root.real, im - root.imaginary, width, sections, 6 * k + 3);
    }
    return sections;
  }

  /** The bilinear transform of width s / ((s − q)(s − q̄)). */
  private static void section(double re, double im, double width, double[] out, int at) {
    double norm = re * re + im * im;
    double a0 = 1 - 2 * re + norm;
    out[at] = width / a0;
    out[at + 1] = 2 * (norm - 1) / a0;
    out[at + 2] = (1 + 2 * re + norm) / a0;
  }
}
