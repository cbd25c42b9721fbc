package org.imagobci.calibration.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.filter.Band;
import org.imagobci.core.filter.BandPass;
import org.imagobci.core.signal.Quality;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulationSettings;
import org.jspecify.annotations.Nullable;

/** A decoder on a simulated person whose electrodes can be spoilt. */
final class FaultyCap {
  static final SimulationSettings CAP = SimulationSettings.of(16, 128);
  static final int RATE_HZ = 128;

  enum Fault {
    NONE,
    DEAD,
    RAILED,
    NAN,
    /** Nothing but the converter's own noise. */
    FAINT,
    POPS,
    /** 40 uV of white noise on top of the EEG. */
    NOISE,
    /** White noise of the size of EEG in its place. */
    WHITE,
    /** Off the head: drift and mains hum. */
    FLOATING,
    /** Two muscles, which all spoilt electrodes pick up. */
    MUSCLE,
    GAIN
  }

  record Window(
      Quality quality, @Nullable String held, List<String> lost, int label, int command) {}

  final SimulatedEeg person = new SimulatedEeg(CAP, 5);
  final Decoder decoder;
  private final Random random = new Random(3);
  private final BandPass muscleBand = new BandPass(new Band(20, 60), 2, RATE_HZ);
  private final double[] muscles = new double[2];
  private final double[] drift = new double[CAP.labels().size()];
  private long sample;

  FaultyCap(Model model) {
    decoder =
        new Decoder(
            model,
            Binding.of(model.montage(), CAP.channels(), RATE_HZ).input(),
            DecoderSettings.of(AdaptMode.RECENTER));
  }

  List<Window> play(double seconds) {
    return play(seconds, Fault.NONE, List.of());
  }

  List<Window> play(double seconds, Fault fault, List<String> labels) {
    double[] frames = frames(seconds, fault, labels);
    int count = frames.length / drift.length;
    List<Window> windows = new ArrayList<>();
    for (int done = 0; done < count; ) {
      done += decoder.push(frames, done, count - done);
      if (decoder.atWindow()) {
        Decision decision = decoder.decide();
        decoder.command();
        windows.add(
            new Window(
                decision.quality(),
                decoder.held(),
                decoder.lostChannels(),
                decision.label(),
                decision.command()));
        decoder.settle();
      }
    }
    return windows;
  }

  double[] frames(double seconds, Fault fault, List<String> labels) {
    int count = (int) (seconds * RATE_HZ);
    double[] frames = new double[count * drift.length];
    person.next(frames, count);
    for (int frame = 0; frame < count; frame++, sample++) {
      muscleBand.apply(
          new double[] {random.nextGaussian(), random.nextGaussian()}, 0, 1, muscles, 0);
      for (String label : labels) {
        int channel = CAP.labels().indexOf(label);
        int at = frame * drift.length + channel;
        frames[at] = spoil(fault, channel, frames[at]);
      }
    }
    return frames;
  }

  static double share(List<Window> windows, Predicate<Window> counted) {
    return windows.stream().filter(counted).count() / (double) windows.size();
  }

  private double spoil(Fault fault, int channel, double value) {
    drift[channel] = 0.98 * drift[channel] + 3 * random.nextGaussian();
    return switch (fault) {
      case NONE -> value;
      case DEAD -> 0;
      case RAILED -> 187_500;
      case NAN -> Double.NaN;
      case FAINT -> 0.05 * random.nextGaussian();
      case POPS -> value + 5000 * Math.exp(-(sample % RATE_HZ) / 4.0);
      case NOISE -> value + 40 * random.nextGaussian();
      case WHITE -> 10 * random.nextGaussian();
      case FLOATING -> drift[channel] + 100 * Math.sin(2 * Math.PI * 50 * sample / RATE_HZ);
      case MUSCLE -> value + 60 * (Math.cos(channel) * muscles[0] + Math.sin(channel) * muscles[1]);
      case GAIN -> 4 * value;
    };
  }
}
