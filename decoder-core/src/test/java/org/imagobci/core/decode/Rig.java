package org.imagobci.core.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.paper.PrototypeRule;
import org.imagobci.core.classify.paper.Prototypes;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.command.ThresholdCurve;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Montage;
import org.imagobci.core.signal.Quality;

/** A two-channel model and a simulated person whose imagery takes power from one channel. */
final class Rig {
  static final int RATE_HZ = 128;
  static final int HOP = 8;
  static final int CHANNELS = 2;
  static final int REST = -1;

  final Decoder decoder;
  final List<Quality> qualities = new ArrayList<>();
  final List<Integer> commands = new ArrayList<>();
  final List<Double> leftProbabilities = new ArrayList<>();
  double gain = 1;
  private final Random random = new Random(7);

  Rig(AdaptMode adapt, CommandMode commands) {
    this(model(), new DecoderSettings(adapt, commands, null));
  }

  Rig(Model model, DecoderSettings settings) {
    decoder = new Decoder(model, Input.matching(model.montage()), settings);
  }

  static Model model() {
    // White noise of 10 uV keeps about a third of its power in the band.
    DMatrixRMaj[] classMeans = {CommonOps_DDRM.diag(33, 8), CommonOps_DDRM.diag(8, 33)};
    Classifier classifier =
        new Prototypes(classMeans, new int[] {0, 1}, new PrototypeRule.RunningMean(0.05));
    Layout layout = new Layout(HOP, List.of(new View(new Band(8, 30), 16, 0)), 1e-3);
    Baseline baseline = Baseline.of(0, CommonOps_DDRM.diag(23, 23), List.of(classMeans));
    return new Model(
        "mdm",
        new TrialRules(List.of("left", "right"), Map.of(), 0.5, 4),
        Montage.of(List.of("C3", "C4"), RATE_HZ),
        layout,
        classifier.parameters(),
        new Safeguards(
            List.of(baseline),
            0.8,
            IdleState.UNKNOWN,
            ThresholdCurve.unmeasured(),
            ThresholdCurve.unmeasured(),
            2),
        new Model.Score(40, 0.95, 0.9, true));
  }

  double[] signal(int label, double seconds) {
    double[] frames = new double[(int) (seconds * RATE_HZ) * CHANNELS];
    for (int i = 0; i < frames.length; i++) {
      int channel = i % CHANNELS;
      frames[i] =
          5000
              + random.nextGaussian() * (label == 1 - channel ? 5 : 10) * (channel == 0 ? gain : 1);
    }
    return frames;
  }

  void play(int label, double seconds) {
    play(signal(label, seconds), Integer.MAX_VALUE);
  }

  void play(double[] frames, int chunk) {
    int count = frames.length / CHANNELS;
    for (int done = 0; done < count; ) {
      done += decoder.push(frames, done, Math.min(chunk, count - done));
      if (decoder.atWindow()) {
        Decision decision = decoder.decide();
        qualities.add(decision.quality());
        leftProbabilities.add(decision.probability(0));
        if (decoder.command()) {
          commands.add(decision.command());
        }
        decoder.settle();
      }
    }
  }

  /** Four seconds of rest, then four of imagery under a cue that may be another. */
  Lesson trial(int imagined, int cued) {
    play(REST, 4);
    decoder.startTrial(cued, 0);
    play(imagined, 4);
    return decoder.endTrial();
  }

  /** The share of right windows in imagery of both hands, with adaptation paused. */
  double accuracy() {
    decoder.adaptation().pause(true);
    double right = 0;
    for (int label = 0; label < 2; label++) {
      play(label, 2);
      leftProbabilities.clear();
      play(label, 60);
      boolean left = label == 0;
      right +=
          leftProbabilities.stream().filter(p -> p > 0.5 == left).count()
              / (2.0 * leftProbabilities.size());
    }
    decoder.adaptation().pause(false);
    return right;
  }
}
