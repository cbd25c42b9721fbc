package org.imagobci.core.gate;

import java.util.Arrays;
import org.imagobci.core.kernel.Extremes;
import org.imagobci.core.signal.Quality;

/**
 * Judges each channel's raw microvolts hop by hop, from the range they span. A jump is measured
 * against the channel's own recent range, so an offset or steady mains hum is no fault.
 */
public final class AmplitudeCheck {
  /** A kilovolt: anything beyond is a corrupt number. */
  private static final double LARGEST_MICROVOLTS = 1e9;

  private static final double SMALLEST_JUMP_MICROVOLTS = 400;
  private static final double JUMP_RATIO = 6;
  private static final double FLAT_RATIO = 1e-3;
  private static final double RAIL_MICROVOLTS = 3000;
  private static final double RANGE_WEIGHT = 1.0 / 32;

  private final double[] last;
  private final double[] lowest;
  private final double[] highest;
  private final double[] chunkLowest;
  private final double[] chunkHighest;
  private final double[] lastRange;
  private final double[] usualRange;
  private final boolean[] missing;
  private final ChannelQuality[] quality;

  public AmplitudeCheck(int channels) {
    last = new double[channels];
    lowest = new double[channels];
    highest = new double[channels];
    chunkLowest = new double[channels];
    chunkHighest = new double[channels];
    lastRange = new double[channels];
    usualRange = new double[channels];
    missing = new boolean[channels];
    quality = new ChannelQuality[channels];
    Arrays.fill(lowest, Double.POSITIVE_INFINITY);
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    Arrays.fill(quality, ChannelQuality.OK);
  }

  /**
   * Notes frames of the current hop, and overwrites each value that is no number with the channel's
   * last one.
   */
  public void screen(double[] frames, int count) {
    int channels = last.length;
    Extremes.find(frames, count, chunkLowest, chunkHighest);
    for (int channel = 0; channel < channels; channel++) {
      if (chunkLowest[channel] >= -LARGEST_MICROVOLTS
          && chunkHighest[channel] <= LARGEST_MICROVOLTS) {
        note(channel, chunkLowest[channel], chunkHighest[channel]);
        last[channel] = frames[(count - 1) * channels + channel];
      } else {
        mend(channel, frames, count);
      }
    }
  }

  /** Ends the hop and returns its worst fault. */
  public Quality endHop() {
    Quality worst = Quality.OK;
    for (int channel = 0; channel < last.length; channel++) {
      quality[channel] = judge(channel);
      Quality fault = quality[channel].ofWindow();
      worst = fault.compareTo(worst) > 0 ? fault : worst;
      // The next range starts at this value, so that a step between two hops is seen.
      lowest[channel] = last[channel];
      highest[channel] = last[channel];
      missing[channel] = false;
    }
    return worst;
  }

  /** What the last hop found in a channel. */
  public ChannelQuality quality(int channel) {
    return quality[channel];
  }

  /** How far a channel swung in the last hop. */
  public double rangeMicrovolts(int channel) {
    return lastRange[channel];
  }

  double usualRangeMicrovolts(int channel) {
    return usualRange[channel];
  }

  private void note(int channel, double low, double high) {
    lowest[channel] = Math.min(lowest[channel], low);
    highest[channel] = Math.max(highest[channel], high);
  }

  private void mend(int channel, double[] frames, int count) {
    missing[channel] = true;
    for (int i = channel; i < count * last.length; i += last.length) {
      if (Math.abs(frames[i]) <= LARGEST_MICROVOLTS) {
        last[channel] = frames[i];
      }
      frames[i] = last[channel];
      note(channel, frames[i], frames[i]);
    }
  }

  private ChannelQuality judge(int channel) {
    double range = highest[channel] - lowest[channel];
    lastRange[channel] = range;
    double usual = usualRange[channel];
    if (missing[channel]) {
      return ChannelQuality.MISSING;
    }
    // The cap keeps a wild first hop from making ordinary EEG look flat.
    if (range <= FLAT_RATIO * Math.min(usual, SMALLEST_JUMP_MICROVOLTS)) {
      return Math.abs(last[channel]) > RAIL_MICROVOLTS
          ? ChannelQuality.RAILED
          : ChannelQuality.FLAT;
    }
    if (usual == 0) {
      usualRange[channel] = Math.min(range, JUMP_RATIO * SMALLEST_JUMP_MICROVOLTS / 4);
      usual = usualRange[channel];
    }
    usualRange[channel] += RANGE_WEIGHT * (Math.min(range, 2 * usual) - usual);
    return range > Math.max(SMALLEST_JUMP_MICROVOLTS, JUMP_RATIO * usual)
        ? ChannelQuality.NOISY
        : ChannelQuality.OK;
  }
}
