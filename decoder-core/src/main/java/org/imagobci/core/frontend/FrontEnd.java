package org.imagobci.core.frontend;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.WindowEstimator;
import org.imagobci.core.filter.Resampler;
import org.imagobci.core.gate.AmplitudeCheck;
import org.imagobci.core.gate.ChannelQuality;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * Turns a source's frames into windows: picks and scales the channels, screens them, resamples,
 * filters and sums. Calibration, evaluation and the service all go through it, and chunk sizes make
 * no difference.
 */
public final class FrontEnd {
  private final Input input;
  private final int channels;

  /** Whether the model's channels begin each frame, in their order and in microvolts. */
  private final boolean inOrder;

  private final int hopSamples;
  private final int recoveryHops;
  private final AmplitudeCheck amplitude;
  private final @Nullable Resampler resampler;
  private final WindowEstimator estimator;
  private final double[] picked;
  private final double modelRateHz;
  private final boolean[] leftOut;
  private final Splicer splicer;
  private @Nullable Brightness brightness;
  private int samplesInHop;
  private boolean atWindow;
  private long samples;
  private long hops;
  private boolean interrupted;
  private Quality fault = Quality.WARMING;
  private int hopsToRecover;

  public FrontEnd(Input input, double modelRateHz, Layout layout) {
    this.input = input;
    channels = input.source().length;
    inOrder =
        IntStream.range(0, channels)
            .allMatch(i -> input.source()[i] == i && input.toMicrovolts()[i] == 1);
    hopSamples = layout.hopSamples();
    amplitude = new AmplitudeCheck(channels);
    boolean sameRate = Math.abs(input.rateHz() / modelRateHz - 1) < 1e-6;
    resampler = sameRate ? null : new Resampler(channels, input.rateHz(), modelRateHz);
    estimator = new WindowEstimator(layout, channels, modelRateHz);
    picked = new double[hopSamples * channels];
    this.modelRateHz = modelRateHz;
    leftOut = new boolean[channels];
    splicer = new Splicer(channels);
    recoveryHops = layout.spanHops() + estimator.settlingHops();
    hopsToRecover = recoveryHops;
  }

  /** Takes frames up to the end of the next hop, and returns how many it took. */
  public int push(double[] frames, int offset, int count) {
    atWindow = false;
    int taken =
        resampler == null
            ? pushDirectly(frames, offset, count)
            : pushResampled(resampler, frames, offset, count);
    samples += taken;
    if (samplesInHop == hopSamples) {
      endHop();
    }
    return taken;
  }

  /** Marks the current hop as one in which samples were lost. */
  public void interrupt() {
    interrupted = true;
  }

  /** Whether the last push ended a hop, and a whole window has been seen. */
  public boolean atWindow() {
    return atWindow;
  }

  /** The covariances that end here. The matrices are reused. */
  public DMatrixRMaj[] window() {
    return estimator.window();
  }

  /** The last fault in the raw signal, for as long as it can still be felt in the window. */
  public Quality quality() {
    return hopsToRecover > 0 ? fault : Quality.OK;
  }

  /** Frames taken from the source. */
  public long samples() {
    return samples;
  }

  public long hops() {
    return hops;
  }

  /** The length of the signal taken. */
  public double seconds() {
    return samples / input.rateHz();
  }

  /** Has the spectrum's lean measured from now on, which only a decoder needs. */
  Brightness measureBrightness() {
    brightness = new Brightness(channels, modelRateHz, hopSamples);
    return brightness;
  }

  /** Does the part of the last hop's work that its window did not need. */
  void catchUp() {
    if (brightness != null) {
      brightness.catchUp();
    }
  }

  /**
   * Keeps a channel's faults from the window's quality and from the other channels, or ends that.
   */
  void leaveOut(int channel, boolean out) {
    leftOut[channel] = out;
    estimator.leaveOut(channel, out);
    splicer.mute(channel, out && rawQuality(channel) != ChannelQuality.OK);
  }

  /** What the last hop found in a channel. */
  ChannelQuality rawQuality(int channel) {
    return input.source()[channel] == Input.ABSENT
        ? ChannelQuality.MISSING
        : amplitude.quality(channel);
  }

  /** How far a channel swung in the last hop. */
  double rangeMicrovolts(int channel) {
    return amplitude.rangeMicrovolts(channel);
  }

  /** How many hops a fault is felt for. */
  int recoveryHops() {
    return recoveryHops;
  }

  /** What shrinkage added to the diagonal of the window's first view. */
  double ridge() {
    return estimator.ridge(0);
  }

  private void filter(int count) {
    estimator.push(picked, 0, count);
    if (brightness != null) {
      brightness.accept(picked, count);
    }
  }

  private int pushDirectly(double[] frames, int offset, int count) {
    int taken = Math.min(count, hopSamples - samplesInHop);
    if (taken > 0) {
      pick(frames, offset, taken);
      filter(taken);
      samplesInHop += taken;
    }
    return taken;
  }

  private int pushResampled(Resampler through, double[] frames, int offset, int count) {
    int taken = 0;
    while (samplesInHop < hopSamples) {
      if (through.next(picked)) {
        filter(1);
        samplesInHop++;
      } else if (taken < count) {
        pick(frames, offset + taken++, 1);
        through.push(picked);
      } else {
        break;
      }
    }
    return taken;
  }

  private void pick(double[] frames, int offset, int count) {
    int[] source = input.source();
    double[] scale = input.toMicrovolts();
    int width = input.width();
    for (int frame = 0; frame < count; frame++) {
      int from = (offset + frame) * width;
      int to = frame * channels;
      if (inOrder) {
        System.arraycopy(frames, from, picked, to, channels);
        continue;
      }
      for (int channel = 0; channel < channels; channel++) {
        picked[to + channel] =
            source[channel] == Input.ABSENT ? 0 : frames[from + source[channel]] * scale[channel];
      }
    }
    amplitude.screen(picked, count);
    splicer.apply(picked, count);
  }

  private void endHop() {
    samplesInHop = 0;
    hops++;
    atWindow = estimator.full();
    if (brightness != null) {
      brightness.endHop();
    }
    amplitude.endHop();
    Quality found = Quality.OK;
    for (int channel = 0; channel < channels; channel++) {
      Quality own = rawQuality(channel).ofWindow();
      splicer.mute(channel, leftOut[channel] && own != Quality.OK);
      found = !leftOut[channel] && own.compareTo(found) > 0 ? own : found;
    }
    if (interrupted) {
      found = Quality.MISSING;
      interrupted = false;
    }
    if (found == Quality.OK) {
      hopsToRecover = Math.max(0, hopsToRecover - 1);
      return;
    }
    fault = found;
    hopsToRecover = recoveryHops;
    // A jump would ring on in the filters. A dead channel does not, and must not disturb the
    // others.
    if (found != Quality.FLAT) {
      estimator.restartFilters();
    }
  }
}
