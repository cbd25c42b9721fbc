package org.imagobci.io.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The simulated person's sources: motor rhythms, occipital alpha, 1/f background and blinks. */
final class Cortex {
  /** Where a source lies, and how far over the scalp it is seen. */
  record Source(Spot spot, double spread) {}

  /** A patch of the motor strip whose mu and beta rhythms weaken when {@code label} is imagined. */
  private record Patch(String label, Spot spot) {
    Spot movedBy(Spot offset) {
      return HANDS.contains(label)
          ? new Spot(
              spot.right() + Math.signum(spot.right()) * offset.right(),
              spot.front() + offset.front())
          : spot;
    }
  }

  private static final List<String> HANDS = List.of("left", "right");
  private static final List<Patch> PATCHES =
      List.of(
          new Patch("left", new Spot(2, -0.2)),
          new Patch("right", new Spot(-2, -0.2)),
          new Patch("feet", new Spot(0, 0)),
          new Patch("tongue", new Spot(-2.9, 0.7)),
          new Patch("tongue", new Spot(2.9, 0.7)));
  private static final int BACKGROUND_SOURCES = 30;

  /** Equal powers at corners a constant factor apart add up to 1/f. */
  private static final double[] BACKGROUND_CORNERS_HZ = {0.6, 4, 25};

  private static final double BACKGROUND_UV = 3.2;
  private static final double MU_UV = 8;
  private static final double BETA_UV = 4.5;
  private static final double ALPHA_UV = 12;
  private static final double BLINK_UV = 140;
  private static final double BLINK_SECONDS = 0.35;
  private static final double SECONDS_BETWEEN_BLINKS = 9;
  private static final double RESPONSE_SECONDS = 0.25;
  private static final double WAXING = 0.08;

  private static final double FAINT_GAIN = 0.05;
  private static final double DEPTH_SPREAD = 0.08;
  private static final double LAPSE_DEPTH = 0.05;

  private final SimulatedPerson.Rhythms traits;
  private final SimulatedEffort effort;
  private final double rateHz;
  private final SplittableRandom random;
  private final List<Source> sources = new ArrayList<>();
  private final Noise[][] rhythms = new Noise[PATCHES.size()][];
  private final Noise[][] background = new Noise[BACKGROUND_SOURCES][BACKGROUND_CORNERS_HZ.length];
  private final Noise alpha;
  private final double[] suppression = new double[PATCHES.size()];
  private final double[] target = new double[PATCHES.size()];
  private double sinceBlinkSeconds = BLINK_SECONDS;

  Cortex(SimulatedPerson person, double rateHz, SplittableRandom random) {
    traits = person.rhythms();
    effort = person.effort();
    this.rateHz = rateHz;
    this.random = random;
    for (int i = 0; i < rhythms.length; i++) {
      sources.add(new Source(PATCHES.get(i).movedBy(traits.offset()), 1.6));
      rhythms[i] =
          new Noise[] {
            Noise.around(traits.muHz(), 2.5, rateHz, random),
            Noise.around(traits.betaHz(), 6, rateHz, random),
            Noise.below(0.03, rateHz, random)
          };
    }
    for (int i = 0; i < BACKGROUND_SOURCES; i++) {
      // A sunflower spiral covers the scalp evenly.
      double radius = 5.2 * Math.sqrt((i + 0.5) / BACKGROUND_SOURCES);
      double angle = i * Math.PI * (3 - Math.sqrt(5));
      sources.add(new Source(new Spot(radius * Math.cos(angle), radius * Math.sin(angle)), 2.2));
      for (int k = 0; k < BACKGROUND_CORNERS_HZ.length; k++) {
        background[i][k] = Noise.below(BACKGROUND_CORNERS_HZ[k], rateHz, random);
      }
    }
    sources.add(new Source(new Spot(0, -3.6), 2.6));
    alpha = Noise.around(9.8, 1.5, rateHz, random);
    sources.add(new Source(new Spot(0, 4.8), 2.6));
  }

  List<Source> sources() {
    return sources;
  }

  /** Begins a trial, or rest. */
  void imagine(@Nullable String label) {
    double depth =
        random.nextDouble() < traits.lapseShare()
            ? LAPSE_DEPTH
            : traits.depth() + DEPTH_SPREAD * random.nextGaussian();
    for (int i = 0; i < target.length; i++) {
      target[i] = depth * share(PATCHES.get(i), label);
    }
  }

  /** How much of a trial's depth a patch takes. */
  private double share(Patch patch, @Nullable String label) {
    if (label == null || effort == SimulatedEffort.NEVER_TRIES) {
      return 0;
    }
    if (patch.label().equals(label)) {
      return 1;
    }
    if (!HANDS.contains(label) || !HANDS.contains(patch.label())) {
      return 0;
    }
    return effort == SimulatedEffort.BOTH_SIDES ? 1 : traits.sameSideShare();
  }

  /** The next sample of each source, in microvolts. */
  void next(double[] activity) {
    int source = 0;
    double gain = effort == SimulatedEffort.FAINT ? FAINT_GAIN : traits.gain();
    for (int i = 0; i < rhythms.length; i++) {
      suppression[i] += (target[i] - suppression[i]) / (RESPONSE_SECONDS * rateHz);
      double rhythm = gain * (MU_UV * rhythms[i][0].next() + BETA_UV * rhythms[i][1].next());
      activity[source++] = rhythm * (1 - suppression[i]) * (1 + WAXING * rhythms[i][2].next());
    }
    for (Noise[] parts : background) {
      double sum = 0;
      for (Noise part : parts) {
        sum += part.next();
      }
      activity[source++] = BACKGROUND_UV * sum;
    }
    activity[source++] = ALPHA_UV * alpha.next();
    activity[source] = blink();
  }

  private double blink() {
    sinceBlinkSeconds += 1 / rateHz;
    if (sinceBlinkSeconds < BLINK_SECONDS) {
      double rise = Math.sin(Math.PI * sinceBlinkSeconds / BLINK_SECONDS);
      return BLINK_UV * rise * rise;
    }
    if (random.nextDouble() * SECONDS_BETWEEN_BLINKS * rateHz < 1) {
      sinceBlinkSeconds = 0;
    }
    return 0;
  }
}
