package org.imagobci.core.gate;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.kernel.LogDet;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * The Riemannian potato, under the log-det divergence: a window far from the mean of the recent
 * ones is an artifact. Counts are in hops, 16 to the second.
 */
public final class Potato {
  /** The centre is learnt anew for each stream, since the calibration's may be from another day. */
  private static final int LEARNING_HOPS = 6 * 16;

  private static final int MEMORY_HOPS = 30 * 16;

  /** What has lasted this long is the new state of the cap. */
  private static final int PATIENCE_HOPS = 15 * 16;

  private static final int UPDATE_HOPS = 4;
  private static final double LARGEST_POWER_RATIO = 200;
  private static final double SMALLEST_POWER_RATIO = 1.0 / 1000;

  private final @Nullable DMatrixRMaj calibrated;
  private final double limit;
  private final DMatrixRMaj centre;
  private final DMatrixRMaj between;
  private final LogDet logDet;
  private double centreLogDet;
  private int accepted;
  private int strangeHops;
  private double divergence = Double.NaN;

  /**
   * @param calibrated the calibration's mean covariance, which bounds each channel's power
   * @param limit the largest divergence of a clean window
   */
  public Potato(DMatrixRMaj calibrated, double limit) {
    this(calibrated.numRows, calibrated.copy(), limit);
  }

  /** A potato that leaves each channel's power to others. */
  public Potato(int channels, double limit) {
    this(channels, null, limit);
  }

  private Potato(int channels, @Nullable DMatrixRMaj calibrated, double limit) {
    this.calibrated = calibrated;
    this.limit = limit;
    centre = new DMatrixRMaj(channels, channels);
    between = centre.createLike();
    logDet = new LogDet(channels);
  }

  /** Forgets the centre. */
  public void restart() {
    accepted = 0;
    strangeHops = 0;
  }

  /** Judges a window without learning from it. */
  public Quality judge(DMatrixRMaj window) {
    divergence = Double.NaN;
    for (int channel = 0; calibrated != null && channel < window.numRows; channel++) {
      double ratio = window.unsafe_get(channel, channel) / calibrated.unsafe_get(channel, channel);
      if (!(ratio < LARGEST_POWER_RATIO)) {
        return Quality.ARTIFACT;
      }
      if (ratio < SMALLEST_POWER_RATIO) {
        return Quality.FLAT;
      }
    }
    if (accepted < LEARNING_HOPS) {
      return Quality.OK;
    }
    // J(C, M) = logdet((C + M) / 2) - logdet(C M) / 2
    CommonOps_DDRM.add(0.5, window, 0.5, centre, between);
    divergence = logDet.of(between) - (logDet.of(window) + centreLogDet) / 2;
    return divergence <= limit ? Quality.OK : Quality.ARTIFACT;
  }

  /** The last judged window's divergence, or NaN if none was measured. */
  public double divergence() {
    return divergence;
  }

  /** Moves on by one hop, given what {@link #judge} said of the window. */
  public void learn(DMatrixRMaj window, Quality judged) {
    if (judged != Quality.OK) {
      if (divergence > limit && ++strangeHops >= PATIENCE_HOPS) {
        restart();
      }
      return;
    }
    strangeHops = Math.max(0, strangeHops - 2);
    if (accepted % UPDATE_HOPS == 0) {
      double weight = (double) UPDATE_HOPS / (accepted + UPDATE_HOPS);
      CommonOps_DDRM.add(1 - weight, centre, weight, window, centre);
      centreLogDet = logDet.of(centre);
    }
    accepted = accepted + 1 == MEMORY_HOPS ? MEMORY_HOPS - UPDATE_HOPS : accepted + 1;
  }
}
