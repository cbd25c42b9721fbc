package org.imagobci.io.recording;

import java.util.Comparator;
import java.util.List;

/**
 * A signal with its events, held in memory.
 *
 * @param samples one row a channel, all of one length
 * @param events in time order; sample {@code round(onsetSeconds * rateHz)} is where an event falls
 * @param warnings what the reader found odd and worked around
 */
public record Recording(
    String format,
    double rateHz,
    List<Channel> channels,
    float[][] samples,
    List<Event> events,
    List<String> warnings) {
  public Recording {
    channels = List.copyOf(channels);
    events = events.stream().sorted(Comparator.comparingDouble(Event::onsetSeconds)).toList();
    warnings = List.copyOf(warnings);
    if (channels.size() != samples.length) {
      throw new IllegalArgumentException(
          channels.size() + " channels, " + samples.length + " rows");
    }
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
