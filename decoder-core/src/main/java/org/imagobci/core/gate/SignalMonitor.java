package org.imagobci.core.gate;

import java.util.Arrays;
import org.imagobci.core.covariance.Layout;

/** Signal quality by channel, for people to look at. It needs no model, and serves one thread. */
public final class SignalMonitor {
  /** A fault stays on show for about two seconds. */
  private static final int SHOWN_HOPS = 32;

  private static final double NOISY_RANGE_MICROVOLTS = 400;

  private final AmplitudeCheck check;
  private final int hopSamples;
  private final double[] hop;
  private final ChannelQuality[] fault;
  private final int[] hopsToShow;
  private int filled;

  public SignalMonitor(int channels, double rateHz) {
    check = new AmplitudeCheck(channels);
    hopSamples = Math.max(4, Layout.hopSamplesAt(rateHz));
    hop = new double[hopSamples * channels];
    fault = new ChannelQuality[channels];
    hopsToShow = new int[channels];
    Arrays.fill(fault, ChannelQuality.OK);
  }

  /** Takes frames of microvolts, and leaves them unchanged. */
  public void accept(double[] frames, int count) {
    int channels = fault.length;
    for (int done = 0; done < count; ) {
      int taken = Math.min(count - done, hopSamples - filled);
      System.arraycopy(frames, done * channels, hop, filled * channels, taken * channels);
      done += taken;
      filled += taken;
      if (filled == hopSamples) {
        endHop();
      }
    }
  }

  public ChannelQuality quality(int channel) {
    if (hopsToShow[channel] > 0) {
      return fault[channel];
    }
    return check.usualRangeMicrovolts(channel) > NOISY_RANGE_MICROVOLTS
        ? ChannelQuality.NOISY
        : ChannelQuality.OK;
  }

  private void endHop() {
    check.screen(hop, hopSamples);
    check.endHop();
    filled = 0;
    for (int channel = 0; channel < fault.length; channel++) {
      if (check.quality(channel) != ChannelQuality.OK) {
        fault[channel] = check.quality(channel);
        hopsToShow[channel] = SHOWN_HOPS;
      } else if (hopsToShow[channel] > 0) {
        hopsToShow[channel]--;
      }
    }
  }
}
