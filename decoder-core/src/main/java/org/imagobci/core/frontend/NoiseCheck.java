package org.imagobci.core.frontend;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.gate.ChannelQuality;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether each channel carries EEG in a window. Loudness alone proves little, since gains
 * differ: noise also makes a channel unlike its neighbours, and muscle brightens its spectrum. The
 * yardstick is the calibration, which no fault can wear down. Without one it is what holds for any
 * head, and the channel's own clean past.
 */
final class NoiseCheck {
  private enum Finding {
    CLEAN,
    /** Ordinary EEG has some such channels, so it counts only if most are not clean. */
    ODD,
    NOISY,
    DEAD
  }

  /** Powers, as multiples of the usual. */
  private static final double WILD_RATIO = 200;

  private static final double DEAD_RATIO = 1e-3;
  private static final double FADED_RATIO = 0.03;
  private static final double NOISE_RATIO = 4;
  private static final double MUSCLE_RATIO = 3;

  /**
   * Muscle comes and goes at the outer electrodes of any head, so it takes this much more there.
   */
  private static final double OUTER_ALLOWANCE = 8;

  /** A channel this much fainter than the others is dead, whatever the gain. */
  private static final double FAINT_RATIO = 0.005;

  /** Multiples of the usual odds of own power. */
  private static final double NOISE_ODDS = 3;

  private static final double CHANGED_ODDS = 2;

  /** A share of own power that few electrodes on a head exceed. */
  private static final double HIGH_SHARE = 0.4;

  /** Among n unrelated channels the largest r² stays under this times log n. */
  private static final double CHANCE_SHARE = 0.09;

  private static final int FEWEST_TO_COMPARE = 3;

  private static final double EEG_BRIGHTNESS = 0.2;
  private static final double WHITE_BRIGHTNESS = 0.35;
  private static final double MUSCLE_BRIGHTNESS = 0.5;
  private static final double BRIGHTENING = 0.25;
  private static final double SHEER_BRIGHTNESS = 0.8;

  /** Square microvolts in the first band. */
  private static final double LEAST_POWER = 0.0025;

  private static final double LOUD_POWER = 200;
  private static final double MOST_POWER = 40_000;

  /** A channel that is in doubt must come this far within a limit. */
  private static final double HYSTERESIS = 0.8;

  /** Counts of {@link #learn}, which comes four times a second. */
  private static final int FAMILIAR = 20;

  private static final int MEMORY = 240;

  private final List<ScalpRegion> regions;
  private final boolean calibrated;
  private final ChannelPowers usual;
  private final ChannelPowers now;
  private final Brightness brightness;
  private final double[] usualBrightness;
  private final int[] learnt;
  private final Finding[] findings;
  private final double[] sorted;
  private final double loneShare;
  private final IntToDoubleFunction levels = this::level;
  private final IntToDoubleFunction gains = this::gain;
  private final IntToDoubleFunction ownPowers;
  private double medianGain;
  private double medianOwnPower;
  private boolean crowded;

  /**
   * @param calibration a typical window's first view, or null if the person is unknown
   */
  NoiseCheck(List<ScalpRegion> regions, @Nullable DMatrixRMaj calibration, Brightness brightness) {
    int channels = regions.size();
    this.regions = regions;
    this.brightness = brightness;
    calibrated = calibration != null;
    usual = new ChannelPowers(channels);
    if (calibration != null) {
      usual.measure(calibration, 0);
    }
    now = new ChannelPowers(channels);
    usualBrightness = new double[channels];
    learnt = new int[channels];
    findings = new Finding[channels];
    sorted = new double[channels];
    loneShare = 1 - CHANCE_SHARE * Math.log(Math.max(FEWEST_TO_COMPARE, channels));
    ownPowers = now::ownPower;
  }

  /**
   * Judges a window's first view, whose diagonal was raised by {@code ridge}.
   *
   * @param disturbed whether windows have long been spoilt, so that no allowance is made
   */
  void check(DMatrixRMaj window, double ridge, ElectrodeState[] electrodes, boolean disturbed) {
    now.measure(window, ridge);
    medianGain = median(gains);
    medianOwnPower = calibrated ? 0 : median(ownPowers);
    double least =
        calibrated
            ? Math.max(DEAD_RATIO, FAINT_RATIO * medianGain)
            : Math.max(LEAST_POWER, FAINT_RATIO * median(levels));
    int unclean = 0;
    for (int channel = 0; channel < findings.length; channel++) {
      double slack = electrodes[channel].doubted() ? HYSTERESIS : 1;
      boolean allowed =
          regions.get(channel) == ScalpRegion.OUTER && !disturbed && !electrodes[channel].lost();
      findings[channel] =
          level(channel) * slack < least
              ? Finding.DEAD
              : find(channel, slack, allowed ? OUTER_ALLOWANCE : 1);
      unclean += findings[channel] == Finding.ODD || findings[channel] == Finding.NOISY ? 1 : 0;
    }
    crowded = 2 * unclean > findings.length;
  }

  /** OK, FLAT or NOISY in the last window checked. */
  ChannelQuality quality(int channel) {
    return switch (findings[channel]) {
      case CLEAN -> ChannelQuality.OK;
      case ODD -> crowded ? ChannelQuality.NOISY : ChannelQuality.OK;
      case NOISY -> ChannelQuality.NOISY;
      case DEAD -> ChannelQuality.FLAT;
    };
  }

  /** Notes that the channel was clean in that window. */
  void learn(int channel) {
    learnt[channel] = Math.min(learnt[channel] + 1, MEMORY);
    double weight = 1.0 / learnt[channel];
    usualBrightness[channel] += weight * (brightness.of(channel) - usualBrightness[channel]);
    if (!calibrated) {
      usual.approach(now, channel, weight);
    }
  }

  private Finding find(int channel, double slack, double allowance) {
    double bright = brightness.of(channel) / slack;
    double overUsual = known(channel) ? excessOverUsual(channel, bright, slack) : 0;
    double overEeg = calibrated ? 0 : excessOverEeg(channel, bright, slack);
    // What most channels share may be another gain, and is left to the vote.
    double alone =
        Math.max(
            overUsual / Math.max(1, medianGain),
            overEeg / Math.max(1, NOISE_RATIO * medianOwnPower / LOUD_POWER));
    double limit = slack * slack;
    if (alone > limit * allowance
        || level(channel) > slack * (calibrated ? WILD_RATIO : MOST_POWER)) {
      return Finding.NOISY;
    }
    return Math.max(overUsual, overEeg) > limit || odd(channel, bright, slack)
        ? Finding.ODD
        : Finding.CLEAN;
  }

  /** How many times the limit a channel's noise or muscle is; 0 if it looks like neither. */
  private double excessOverUsual(int channel, double bright, double slack) {
    double odds = odds(channel);
    boolean noise = odds > slack * slack * NOISE_ODDS && (bright > EEG_BRIGHTNESS || lone(channel));
    boolean changed =
        learnt[channel] >= FAMILIAR
            ? brightened(channel, bright)
            : Math.max(odds, 1 / odds) > slack * CHANGED_ODDS;
    return Math.max(
        noise ? now.ownPower(channel) / (NOISE_RATIO * usual.ownPower(channel)) : 0,
        changed && bright > MUSCLE_BRIGHTNESS ? gain(channel) / MUSCLE_RATIO : 0);
  }

  /** The same for any head. */
  private double excessOverEeg(int channel, double bright, double slack) {
    if (findings.length < FEWEST_TO_COMPARE
        || now.ownShare(channel) < slack * HIGH_SHARE
        || bright < EEG_BRIGHTNESS) {
      return bright > SHEER_BRIGHTNESS ? now.power(channel) / LOUD_POWER : 0;
    }
    double loudness = now.ownPower(channel) / LOUD_POWER;
    return lone(channel) && bright > WHITE_BRIGHTNESS ? Math.max(2, loudness) : loudness;
  }

  /** Whether a channel looks like one off the head or on a muscle, however faint it is. */
  private boolean odd(int channel, double bright, double slack) {
    boolean apart =
        lone(channel) || (now.ownShare(channel) > slack * HIGH_SHARE && bright > WHITE_BRIGHTNESS);
    if (bright > SHEER_BRIGHTNESS) {
      return true;
    }
    if (calibrated) {
      return (apart && odds(channel) > slack * NOISE_ODDS)
          || (level(channel) < FADED_RATIO && bright > WHITE_BRIGHTNESS);
    }
    return (apart && findings.length >= FEWEST_TO_COMPARE)
        || (bright > MUSCLE_BRIGHTNESS && now.power(channel) > 2 * LOUD_POWER);
  }

  /** Whether no other channel is more like it than chance allows among so many. */
  private boolean lone(int channel) {
    return now.ownShare(channel) > loneShare;
  }

  private boolean brightened(int channel, double bright) {
    return bright > usualBrightness[channel] + BRIGHTENING;
  }

  private boolean known(int channel) {
    return calibrated || learnt[channel] >= FAMILIAR;
  }

  private double gain(int channel) {
    return known(channel) ? now.power(channel) / usual.power(channel) : 1;
  }

  private double odds(int channel) {
    return now.ownOdds(channel) / usual.ownOdds(channel);
  }

  private double level(int channel) {
    return calibrated ? gain(channel) : now.power(channel);
  }

  /** Sorts by insertion, as the library's sort may allocate. */
  private double median(IntToDoubleFunction ofChannel) {
    for (int channel = 0; channel < sorted.length; channel++) {
      double value = ofChannel.applyAsDouble(channel);
      int at = channel;
      for (; at > 0 && sorted[at - 1] > value; at--) {
        sorted[at] = sorted[at - 1];
      }
      sorted[at] = value;
    }
    return sorted[(sorted.length - 1) / 2];
  }
}
