package org.imagobci.speed;

import java.nio.file.Path;
import java.util.List;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.decode.Model;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;

/** A decoder on simulated EEG of four classes: 22 channels at 250 Hz, or 64 at 1000 Hz. */
record Workload(String decoder, int channels) {
  /** Not a decoder of the product: {@code tangent} on every channel, without its projection. */
  static final String UNPROJECTED = "unprojected";

  static final int LOOP_HOPS = 256;
  private static final int TRIALS_PER_CLASS = 8;
  private static final long SEED = 1;

  /** From a name such as {@code dplm-mdm-22}. */
  static Workload named(String name) {
    int dash = name.lastIndexOf('-');
    return new Workload(name.substring(0, dash), Integer.parseInt(name.substring(dash + 1)));
  }

  String name() {
    return decoder + "-" + channels;
  }

  double rateHz() {
    return channels > 22 ? 1000 : 250;
  }

  int hopSamples() {
    return Layout.hopSamplesAt(rateHz());
  }

  Path modelFile(Path folder) {
    return folder.resolve(method() + "-" + channels + ".imago");
  }

  Recording session(int trialsPerClass) {
    return SimulatedSession.record(person(), SEED, SimulatedEeg.CLASSES, trialsPerClass);
  }

  Model calibrate() {
    CalibrationOptions options = new CalibrationOptions().decoder(method()).rate(rateHz());
    return Calibrator.calibrateRecordings(
            List.of(session(TRIALS_PER_CLASS)), options, Progress.NONE)
        .model();
  }

  /** Imagery of each class in turn and then the same backwards, so that it loops without a jump. */
  double[] loop() {
    SimulatedEeg person = person();
    int half = LOOP_HOPS / 2 * hopSamples();
    double[] frames = new double[2 * half * channels];
    double[] frame = new double[channels];
    for (int i = 0; i < half; i++) {
      person.imagine(SimulatedEeg.CLASSES.get(i * SimulatedEeg.CLASSES.size() / half));
      person.next(frame, 1);
      System.arraycopy(frame, 0, frames, i * channels, channels);
      System.arraycopy(frame, 0, frames, (2 * half - 1 - i) * channels, channels);
    }
    return frames;
  }

  Hop hop(Path folder, AdaptMode mode) {
    Model model = ModelFile.read(modelFile(folder));
    return decoder.equals(UNPROJECTED)
        ? new UnprojectedHop(model, loop())
        : new DecoderHop(model, mode, loop());
  }

  private String method() {
    return decoder.equals(UNPROJECTED) ? "tangent" : decoder;
  }

  private SimulatedEeg person() {
    return new SimulatedEeg(SimulationSettings.of(channels, rateHz()), SEED);
  }
}
