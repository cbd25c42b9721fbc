package org.imagobci.io.format;

import java.util.Locale;
import org.imagobci.core.ImagoException;

/** What a file may ask of the readers. Each limit is checked before the memory is taken. */
final class Limits {
  static final int CHANNELS = 4096;
  static final double RATE_HZ = 100_000;
  static final int SAMPLES = 2_000_000_000;
  static final int EVENTS = 1_000_000;
  static final int STREAMS = 1024;
  static final int HEADER_BYTES = 16 << 20;
  static final int VARIABLES = 4096;
  static final int ARRAYS = 1_000_000;
  static final int NESTING = 32;
  static final int BLOCK_BYTES = 64 << 20;

  /** Packed data may expand to so many heaps: a double with its stamp is up to 4 times a float. */
  private static final int EXPANDED_HEAPS = 4;

  static final int LINE_CHARACTERS = 1 << 20;

  private Limits() {}

  static int atMost(long found, int limit, String what) {
    if (found < 0 || found > limit) {
      throw new ImagoException(
          String.format(Locale.ROOT, "found %,d %s; the limit is %,d", found, what, limit));
    }
    return (int) found;
  }

  static int channels(long found) {
    if (found < 1) {
      throw new ImagoException("the header declares no channels");
    }
    return atMost(found, CHANNELS, "channels");
  }

  static double rate(double rateHz) {
    if (!(rateHz >= 1 / RATE_HZ && rateHz <= RATE_HZ)) {
      throw new ImagoException(
          "the sampling rate is " + rateHz + " Hz; expected more than 0 and at most 100,000");
    }
    return rateHz;
  }

  static void someSamples(long samples) {
    if (samples < 1) {
      throw new ImagoException(
          "it has a header but no samples; the recording was stopped before any were saved");
    }
  }

  /** Takes the memory for a signal, or says how much it would need. */
  static float[][] rows(int channels, long samples) {
    someSamples(samples);
    int length = atMost(samples, SAMPLES, "samples a channel");
    fitting((long) channels * length);
    return new float[channels][length];
  }

  /** Checks that the heap could hold so many values of a signal. */
  static void fitting(long values) {
    long bytes = Float.BYTES * values;
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new ImagoException("its samples need " + (bytes >> 20) + " MB, " + heapAdvice());
    }
  }

  /** Checks the size that compressed data have reached, or claim. */
  static void expanded(long bytes) {
    if (bytes / EXPANDED_HEAPS > Runtime.getRuntime().maxMemory()) {
      throw new ImagoException("it expands to " + (bytes >> 20) + " MB or more, " + heapAdvice());
    }
  }

  static String heapAdvice() {
    return "and Java may use "
        + (Runtime.getRuntime().maxMemory() >> 20)
        + " MB in all; allow more with -Xmx in JAVA_OPTS, or use fewer or shorter files";
  }
}
