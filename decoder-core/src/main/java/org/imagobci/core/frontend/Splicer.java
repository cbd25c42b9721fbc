package org.imagobci.core.frontend;

/**
 * Holds a muted channel at its last value, and joins its later signal on without a step. The leap
 * from an amplifier's rail would otherwise ring in the filters for seconds.
 */
final class Splicer {
  private final boolean[] muted;
  private final double[] offset;
  private final double[] last;

  Splicer(int channels) {
    muted = new boolean[channels];
    offset = new double[channels];
    last = new double[channels];
  }

  void mute(int channel, boolean mute) {
    muted[channel] = mute;
  }

  /** Changes one or more frames in place. */
  void apply(double[] frames, int count) {
    int channels = last.length;
    for (int channel = 0; channel < channels; channel++) {
      int end = (count - 1) * channels + channel;
      if (muted[channel]) {
        offset[channel] = last[channel] - frames[end];
      }
      if (muted[channel] || offset[channel] != 0) {
        for (int at = channel; at <= end; at += channels) {
          frames[at] = muted[channel] ? last[channel] : frames[at] + offset[channel];
        }
      }
      last[channel] = frames[end];
    }
  }
}
