package org.imagobci.io.format;

import java.util.stream.IntStream;
import org.imagobci.io.recording.Event;

/** Finds the sample that was recorded at a given time, across gaps and clocks that jump back. */
final class SampleTimes {
  /** An event in a gap goes to the sample after it, unless that is later than this. */
  private static final double MAX_WAIT_SECONDS = 1;

  private static final int NEARBY_STRETCHES = 16;

  private final double[] times;
  private final int blockSamples;
  private final double rateHz;
  private final double origin;

  /** The first block of each stretch in which time does not run back. */
  private final int[] stretches;

  /**
   * Samples come in evenly spaced blocks of {@code blockSamples}, which begin at these times. The
   * origin is the time that counts as 0.
   */
  SampleTimes(double[] times, int blockSamples, double rateHz, double origin) {
    this.origin = origin;
    this.times = times;
    this.blockSamples = blockSamples;
    this.rateHz = rateHz;
    stretches =
        IntStream.range(0, times.length).filter(i -> i == 0 || times[i] < times[i - 1]).toArray();
  }

  /**
   * Reports an event that is timed on this clock.
   *
   * @param nearSample where in the file it was stored, which decides if its time occurs twice
   */
  void place(double time, double durationSeconds, String code, long nearSample, Findings findings) {
    double start = position(time, nearSample);
    double end = durationSeconds > 0 ? position(time + durationSeconds, nearSample) : start;
    double duration = end > start ? (end - start) / rateHz : durationSeconds;
    findings.event(
        new Event(time - origin, durationSeconds, code), new Event(start / rateHz, duration, code));
  }

  /** In samples, with a fraction; NaN where there is no signal. */
  private double position(double time, long nearSample) {
    int near = 0;
    for (int step = Integer.highestOneBit(stretches.length); step > 0; step /= 2) {
      if (near + step < stretches.length && stretches[near + step] <= nearSample / blockSamples) {
        near += step;
      }
    }
    double best = Double.NaN;
    int last = Math.min(near + NEARBY_STRETCHES, stretches.length - 1);
    for (int i = Math.max(near - NEARBY_STRETCHES, 0); i <= last; i++) {
      int end = i + 1 < stretches.length ? stretches[i + 1] : times.length;
      double position = positionWithin(time, stretches[i], end);
      if (Double.isNaN(best) || Math.abs(position - nearSample) < Math.abs(best - nearSample)) {
        best = position;
      }
    }
    return best;
  }

  private double positionWithin(double time, int from, int to) {
    int block = from;
    for (int step = Integer.highestOneBit(to - from); step > 0; step /= 2) {
      if (step < to - block && times[block + step] <= time) {
        block += step;
      }
    }
    double samples = (time - times[block]) * rateHz;
    if (samples >= -1 && samples <= blockSamples) {
      return (double) block * blockSamples + Math.max(samples, 0);
    }
    boolean soon = samples > 0 && block + 1 < to && times[block + 1] - time <= MAX_WAIT_SECONDS;
    return soon ? (block + 1.0) * blockSamples : Double.NaN;
  }
}
