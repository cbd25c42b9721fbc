package org.imagobci.io.simulate;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * EEG of a simulated person who imagines movements on request. One thread draws the samples; any
 * may call the other methods.
 *
 * <p>The seed draws the signal and not the person, so a model calibrated on one run decodes
 * another. The cap adds offsets, slow drift, mains hum and sensor noise.
 */
public final class SimulatedEeg {
  /** What the person can imagine, in the order of the cue codes 769 to 772. */
  public static final List<String> CLASSES = List.of("left", "right", "feet", "tongue");

  /** The cue that asks for no movement. */
  public static final String REST = "rest";

  private static final double MAINS_HZ = 50;
  private static final double MAINS_UV = 4;
  private static final double OFFSET_UV = 2000;
  private static final double DRIFT_UV = 25;
  private static final double SENSOR_UV_AT_250_HZ = 2;
  private static final double SLIP_STEPS = 0.3;
  private static final double LOG_GAIN_ACROSS_HEAD = 0.45;
  private static final double LOG_GAIN_SCATTER = 0.12;

  private final SimulationSettings settings;
  private final SplittableRandom random;
  private final double[][] mixing;
  private final double[] activity;
  private final double[] offsets;
  private final double[] hum;
  private final Noise[] drifts;
  private final AtomicLongArray flatFromSample;
  private final AtomicInteger shifts = new AtomicInteger();
  private volatile @Nullable String requested;
  private volatile long shiftAtSample = Long.MAX_VALUE;
  private volatile SimulatedPerson nextWearer;
  private SimulatedPerson wearer;
  private Cortex cortex;
  private @Nullable String imagined;
  private int appliedShifts;
  private long sample;

  /** EEG of {@link SimulatedPerson#STANDARD}. */
  public SimulatedEeg(SimulationSettings settings, long seed) {
    this(settings, seed, SimulatedPerson.STANDARD);
  }

  public SimulatedEeg(SimulationSettings settings, long seed, SimulatedPerson person) {
    this.settings = settings;
    random = new SplittableRandom(seed);
    wearer = person;
    nextWearer = person;
    cortex = new Cortex(person, settings.rateHz(), random);
    int channels = settings.labels().size();
    activity = new double[cortex.sources().size()];
    mixing = new double[channels][activity.length];
    offsets = new double[channels];
    hum = new double[channels];
    drifts = new Noise[channels];
    flatFromSample = new AtomicLongArray(channels);
    for (int channel = 0; channel < channels; channel++) {
      flatFromSample.set(channel, Long.MAX_VALUE);
      offsets[channel] = OFFSET_UV * random.nextGaussian();
      hum[channel] = MAINS_UV * (1 + 0.4 * Math.sin(channel));
      drifts[channel] = Noise.below(0.01, settings.rateHz(), random);
    }
    placeCap();
  }

  public SimulationSettings settings() {
    return settings;
  }

  /** Imagines one of {@link #CLASSES} from the next sample on. Null, or another word, is rest. */
  public void imagine(@Nullable String label) {
    requested = label;
  }

  /** Puts the cap on someone else, from the next sample on. */
  public void passTo(SimulatedPerson person) {
    nextWearer = person;
  }

  /** Moves the cap and changes the electrodes' gains, as between two days. */
  public void shift() {
    shifts.incrementAndGet();
  }

  /** Shifts once so many seconds of signal have been drawn since the start. */
  public void shiftAfter(double seconds) {
    shiftAtSample = Math.round(seconds * settings.rateHz());
  }

  /** Makes an electrode go flat once so many seconds of signal have been drawn since the start. */
  public void unplug(String label, double afterSeconds) {
    int channel = settings.labels().indexOf(label);
    if (channel < 0) {
      throw new ImagoException(
          "The simulated cap has no '%s'; it has %s."
              .formatted(label, String.join(", ", settings.labels())));
    }
    flatFromSample.set(channel, Math.round(afterSeconds * settings.rateHz()));
  }

  /** Writes the next {@code count} frames, in microvolts. */
  public void next(double[] frames, int count) {
    SimulatedPerson person = nextWearer;
    if (!person.equals(wearer)) {
      wearer = person;
      cortex = new Cortex(person, settings.rateHz(), random);
      imagined = null;
      placeCap();
    }
    String label = requested;
    if (!Objects.equals(label, imagined)) {
      imagined = label;
      cortex.imagine(label);
    }
    if (sample >= shiftAtSample) {
      shiftAtSample = Long.MAX_VALUE;
      shift();
    }
    if (appliedShifts != shifts.get()) {
      appliedShifts = shifts.get();
      placeCap();
    }
    double sensorUv = SENSOR_UV_AT_250_HZ * Math.sqrt(settings.rateHz() / 250);
    for (int i = 0; i < count; i++) {
      cortex.next(activity);
      double mains = Math.sin(2 * Math.PI * MAINS_HZ * sample++ / settings.rateHz());
      for (int channel = 0; channel < mixing.length; channel++) {
        double value = offsets[channel] + hum[channel] * mains;
        value += DRIFT_UV * drifts[channel].next() + sensorUv * random.nextGaussian();
        for (int source = 0; source < activity.length; source++) {
          value += mixing[channel][source] * activity[source];
        }
        frames[i * mixing.length + channel] =
            sample > flatFromSample.get(channel) ? offsets[channel] : value;
      }
    }
  }

  /** Shifts go to one side and the other in turn, so each is a real change. */
  private void placeCap() {
    int side = appliedShifts == 0 ? 0 : appliedShifts % 2 * 2 - 1;
    SplittableRandom scatter = new SplittableRandom(appliedShifts);
    for (int channel = 0; channel < mixing.length; channel++) {
      Spot home = Spot.of(settings.labels().get(channel));
      Spot spot = new Spot(home.right() + side * SLIP_STEPS, home.front() + side * SLIP_STEPS / 2);
      double logGain =
          LOG_GAIN_ACROSS_HEAD * Math.tanh(home.right())
              + LOG_GAIN_SCATTER * scatter.nextGaussian();
      for (int i = 0; i < activity.length; i++) {
        Cortex.Source source = cortex.sources().get(i);
        mixing[channel][i] = Math.exp(side * logGain) * spot.pickup(source.spot(), source.spread());
      }
    }
  }
}
