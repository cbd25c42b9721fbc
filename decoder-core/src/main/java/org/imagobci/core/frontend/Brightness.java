package org.imagobci.core.frontend;

import java.util.Arrays;
import org.imagobci.core.filter.Band;
import org.imagobci.core.filter.BandPass;

/**
 * How each channel's spectrum leans over about the last second: H / (H + L), with H the power
 * density at 30 to 40 Hz and L that at 7 to 13 Hz. EEG gives about 0.1, white noise 0.5 and muscle
 * more. It is bounded, so a loud burst is forgotten as soon as a faint one.
 */
final class Brightness {
  private static final Band LOW = new Band(7, 13);
  private static final double TOP_HZ = 40;
  private static final double BLOCK_SECONDS = 0.25;
  private static final double WEIGHT = 0.25;

  private final BandPass[] filters;
  private final double[] widthsHz;
  private final double[][] sums;
  private final double[] waiting;
  private final double[] filtered;
  private final double[] brightness;
  private final int blockFrames;
  private int waitingFrames;
  private int framesInBlock;
  private long blocks;

  Brightness(int channels, double rateHz, int mostFrames) {
    // At a low rate both bands move down, to stay under half of it.
    double top = Math.min(TOP_HZ, 0.45 * rateHz);
    double fit = Math.min(1, top / (2 * LOW.highHz()));
    Band[] bands = {new Band(fit * LOW.lowHz(), fit * LOW.highHz()), new Band(0.75 * top, top)};
    filters =
        Arrays.stream(bands).map(b -> new BandPass(b, channels, rateHz)).toArray(BandPass[]::new);
    widthsHz = Arrays.stream(bands).mapToDouble(b -> b.highHz() - b.lowHz()).toArray();
    sums = new double[2][channels];
    filtered = new double[mostFrames * channels];
    waiting = filtered.clone();
    brightness = new double[channels];
    blockFrames = (int) (BLOCK_SECONDS * rateHz);
  }

  /** Takes at most a hop of frames. They wait for {@link #catchUp}, or until they are needed. */
  void accept(double[] frames, int count) {
    int channels = brightness.length;
    if ((waitingFrames + count) * channels > waiting.length) {
      catchUp();
    }
    System.arraycopy(frames, 0, waiting, waitingFrames * channels, count * channels);
    waitingFrames += count;
    framesInBlock += count;
  }

  /** Filters the frames that wait, at a time when no decision does. */
  void catchUp() {
    for (int band = 0; band < filters.length && waitingFrames > 0; band++) {
      filters[band].apply(waiting, 0, waitingFrames, filtered, 0);
      addSquares(sums[band]);
    }
    waitingFrames = 0;
  }

  void endHop() {
    if (framesInBlock < blockFrames) {
      return;
    }
    catchUp();
    double weight = Math.max(WEIGHT, 1.0 / ++blocks);
    for (int channel = 0; channel < brightness.length; channel++) {
      double high = sums[1][channel] / widthsHz[1];
      double both = high + sums[0][channel] / widthsHz[0];
      if (both > 0) {
        brightness[channel] += weight * (high / both - brightness[channel]);
      }
    }
    Arrays.fill(sums[0], 0);
    Arrays.fill(sums[1], 0);
    framesInBlock = 0;
  }

  double of(int channel) {
    return brightness[channel];
  }

  private void addSquares(double[] sum) {
    int channels = sum.length;
    for (int at = 0; at < waitingFrames * channels; at += channels) {
      for (int channel = 0; channel < channels; channel++) {
        sum[channel] += filtered[at + channel] * filtered[at + channel];
      }
    }
  }
}
