package org.imagobci.core.frontend;

import org.ejml.data.DMatrixRMaj;

/**
 * Each channel's power, and how much of it is the channel's own: 1 − r², with r its correlation
 * with the channel most like it. A head spreads every source over several electrodes, whereas a bad
 * contact's noise is its own. No gain changes that share.
 */
final class ChannelPowers {
  /** Beyond these, chance and rounding decide. */
  private static final double LEAST_SHARE = 0.01;

  private static final double MOST_SHARE = 0.95;

  private final double[] power;
  private final double[] share;
  private final double[] inverse;

  ChannelPowers(int channels) {
    power = new double[channels];
    share = new double[channels];
    inverse = new double[channels];
  }

  /** Measures a covariance whose diagonal was raised by {@code ridge}. */
  void measure(DMatrixRMaj covariance, double ridge) {
    int channels = power.length;
    double[] data = covariance.data;
    for (int i = 0; i < channels; i++) {
      power[i] = Math.max(data[i * channels + i] - ridge, 1e-30);
      inverse[i] = 1 / power[i];
    }
    for (int i = 0; i < channels; i++) {
      double shared = 0;
      for (int j = 0; j < channels; j++) {
        double explained = data[i * channels + j] * data[i * channels + j] * inverse[j];
        if (explained > shared && j != i) {
          shared = explained;
        }
      }
      share[i] = Math.min(MOST_SHARE, Math.max(LEAST_SHARE, 1 - shared * inverse[i]));
    }
  }

  /** Moves one channel's figures towards those of another measurement. */
  void approach(ChannelPowers other, int channel, double weight) {
    power[channel] += weight * (other.power[channel] - power[channel]);
    share[channel] += weight * (other.share[channel] - share[channel]);
  }

  double power(int channel) {
    return power[channel];
  }

  double ownShare(int channel) {
    return share[channel];
  }

  double ownPower(int channel) {
    return share[channel] * power[channel];
  }

  /** Own power over shared power. */
  double ownOdds(int channel) {
    return share[channel] / (1 - share[channel]);
  }
}
