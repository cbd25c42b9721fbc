package org.imagobci.core.frontend;

import org.imagobci.core.gate.ChannelQuality;

/**
 * Decides when one electrode is given up, and when it is taken back. Counts are in hops, 16 to the
 * second.
 */
final class ElectrodeState {
  private static final int DEAD_HOPS = 8;
  private static final int NOISY_HOPS = 4 * 16;

  /** Faults that come and go may spoil this share of the time. */
  private static final double BEARABLE_SHARE = 1.0 / 3;

  /** How many faults' worth beyond that share lose the electrode. */
  private static final int MOST_FAULTS = 3;

  private final int recoveryHops;
  private ChannelQuality cause;
  private int faultyHops;
  private int cleanHops;
  private double spoiltHops;
  private int suspicion;

  /**
   * @param recoveryHops how long a fault in the raw signal is felt in a window
   */
  ElectrodeState(int recoveryHops, boolean absent) {
    this.recoveryHops = recoveryHops;
    cleanHops = absent ? 0 : recoveryHops;
    cause = absent ? ChannelQuality.MISSING : ChannelQuality.OK;
  }

  /**
   * Takes the verdict on a hop's raw signal.
   *
   * @param blameless whether a fault is no sign of a bad electrode, as a blink or one on most
   *     channels
   */
  void takeHop(ChannelQuality raw, boolean blameless) {
    spoiltHops = Math.max(0, spoiltHops - BEARABLE_SHARE);
    if (raw == ChannelQuality.OK) {
      faultyHops = 0;
      cleanHops = Math.min(cleanHops + 1, recoveryHops);
      return;
    }
    if (!blameless) {
      spoiltHops = Math.min(spoiltHops + cleanHops, (MOST_FAULTS + 1) * recoveryHops);
    }
    cleanHops = 0;
    faultyHops = Math.min(faultyHops + 1, DEAD_HOPS);
    if (faultyHops == DEAD_HOPS || (!lost() && spoiltHops > MOST_FAULTS * recoveryHops)) {
      cause = raw;
    }
  }

  /** Takes the verdict on a window that is {@link #settled}. */
  void takeWindow(ChannelQuality found) {
    if (found != ChannelQuality.OK) {
      suspicion = lost() ? NOISY_HOPS : Math.min(suspicion + 1, NOISY_HOPS);
      cause = suspicion == NOISY_HOPS ? found : cause;
    } else {
      suspicion = Math.max(0, suspicion - 1);
      cause = suspicion == 0 && spoiltHops <= recoveryHops ? ChannelQuality.OK : cause;
    }
  }

  /** Whether the last fault in the raw signal has left the window. */
  boolean settled() {
    return cleanHops == recoveryHops;
  }

  /** Whether any of the last windows was not EEG. */
  boolean doubted() {
    return suspicion > 0;
  }

  boolean lost() {
    return cause != ChannelQuality.OK;
  }

  /** Why it is lost, or OK. */
  ChannelQuality cause() {
    return cause;
  }
}
