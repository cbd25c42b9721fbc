package org.imagobci.io.recording;

import java.util.Comparator;
import java.util.List;

/**
 * A signal with its events, held in memory.
 *
 * @param samples one row a channel, all of one length
 * @param events in time order; sample {@code round(onsetSeconds * rateHz)} is where an event falls
 * @param warnings what the reader found odd and worked around
 * @param cuts in a file of cut trials, the first sample of each, rising; else empty
 */
public record Recording(
    String format,
    double rateHz,
    List<Channel> channels,
    float[][] samples,
    List<Event> events,
    List<String> warnings,
    List<Integer> cuts) {
  public Recording {
    channels = List.copyOf(channels);
    events = events.stream().sorted(Comparator.comparingDouble(Event::onsetSeconds)).toList();
    warnings = List.copyOf(warnings);
    cuts = List.copyOf(cuts);
    if (channels.size() != samples.length) {
      throw new IllegalArgumentException(
          channels.size() + " channels, " + samples.length + " rows");
    }
  }

  /** A continuous recording. */
  public Recording(
      String format,
      double rateHz,
      List<Channel> channels,
      float[][] samples,
      List<Event> events,
      List<String> warnings) {
    this(format, rateHz, channels, samples, events, warnings, List.of());
  }

  /** Samples in each channel. */
  public int length() {
    return samples.length == 0 ? 0 : samples[0].length;
  }

  /** Copies {@code count} frames, each one value a channel, starting at sample {@code from}. */
  public void copyFrames(int from, int count, double[] frames) {
    int width = samples.length;
    for (int channel = 0; channel < width; channel++) {
      float[] row = samples[channel];
      for (int i = 0; i < count; i++) {
        frames[i * width + channel] = row[from + i];
      }
    }
  }
}
