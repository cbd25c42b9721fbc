package org.imagobci.calibration.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.trial.Run;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.covariance.WindowEstimator;
import org.imagobci.core.filter.Band;
import org.imagobci.core.gate.AmplitudeCheck;
import org.imagobci.core.gate.ChannelQuality;
import org.imagobci.core.gate.SignalMonitor;
import org.imagobci.core.signal.Input;

/**
 * A look at one run's channels.
 *
 * @param faults the channels that would keep the live gate shut for much of the time, and why
 * @param covariances unshrunk, in the motor band, from all over the run
 */
record RunSurvey(Map<Integer, String> faults, List<DMatrixRMaj> covariances) {
  /** The share of the time, beyond the best channel's, for which a channel may be at fault. */
  private static final double MOST_FAULTY_SHARE = 0.25;

  private static final int WINDOWS_IN_ALL = 240;
  private static final int FEWEST_WINDOWS = 20;
  private static final double LOWEST_RATE_HZ = 64;

  static RunSurvey of(Run run, int runs) {
    return new RunSurvey(
        faults(run), covariances(run, Math.max(FEWEST_WINDOWS, WINDOWS_IN_ALL / runs)));
  }

  private static Map<Integer, String> faults(Run run) {
    int channels = run.input().source().length;
    int step = Layout.hopSamplesAt(run.input().rateHz());
    int steps = run.recording().length() / step;
    SignalMonitor monitor = new SignalMonitor(channels, run.input().rateHz());
    double[] frames = new double[step * channels];
    int[][] counts = new int[channels][ChannelQuality.values().length];
    for (int i = 0; i < steps; i++) {
      read(run, i * step, frames);
      monitor.accept(frames, step);
      for (int channel = 0; channel < channels; channel++) {
        counts[channel][monitor.quality(channel).ordinal()]++;
      }
    }
    int ok = ChannelQuality.OK.ordinal();
    int best = Arrays.stream(counts).mapToInt(count -> count[ok]).max().orElse(0);
    Map<Integer, String> faults = new TreeMap<>();
    for (int channel = 0; channel < channels; channel++) {
      if (best == 0 || best - counts[channel][ok] > MOST_FAULTY_SHARE * steps) {
        faults.put(channel, describe(counts[channel], steps));
      }
    }
    return faults;
  }

  private static String describe(int[] counts, int steps) {
    ChannelQuality commonest = ChannelQuality.FLAT;
    for (ChannelQuality quality : ChannelQuality.values()) {
      if (quality != ChannelQuality.OK && counts[quality.ordinal()] > counts[commonest.ordinal()]) {
        commonest = quality;
      }
    }
    long percent =
        Math.round(100 - 100.0 * counts[ChannelQuality.OK.ordinal()] / Math.max(1, steps));
    String word = commonest.name().toLowerCase(Locale.ROOT);
    return percent == 100 ? word : word + " for " + percent + "% of a run";
  }

  /** Each is the second half of a stretch of 2 s; the filters settle in the first. */
  private static List<DMatrixRMaj> covariances(Run run, int most) {
    double rateHz = run.input().rateHz();
    if (rateHz < LOWEST_RATE_HZ) {
      return List.of();
    }
    int channels = run.input().source().length;
    View view = new View(new Band(8, 30), Layout.hopsIn(1, rateHz), 0);
    Layout layout = new Layout(Layout.hopSamplesAt(rateHz), List.of(view), 0);
    WindowEstimator estimator = new WindowEstimator(layout, channels, rateHz);
    AmplitudeCheck mender = new AmplitudeCheck(channels);
    int stretch = 2 * view.lengthHops() * layout.hopSamples();
    int count = Math.min(most, run.recording().length() / stretch);
    double[] frames = new double[stretch * channels];
    List<DMatrixRMaj> covariances = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      read(run, i * (run.recording().length() / count), frames);
      mender.screen(frames, stretch);
      estimator.restartFilters();
      for (int done = 0; done < stretch; ) {
        done += estimator.push(frames, done, stretch - done);
      }
      covariances.add(estimator.window()[0].copy());
    }
    return covariances;
  }

  /** Fills the array with frames of the bound channels, in microvolts. */
  private static void read(Run run, int from, double[] frames) {
    Input input = run.input();
    int channels = input.source().length;
    int count = frames.length / channels;
    for (int channel = 0; channel < channels; channel++) {
      float[] samples = run.recording().samples()[input.source()[channel]];
      double scale = input.toMicrovolts()[channel];
      for (int i = 0; i < count; i++) {
        frames[i * channels + channel] = scale * samples[from + i];
      }
    }
  }
}
