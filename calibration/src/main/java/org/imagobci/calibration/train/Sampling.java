package org.imagobci.calibration.train;

import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;
import org.jspecify.annotations.Nullable;

/**
 * What a trainer has to work with when it chooses its views.
 *
 * @param band the user's band, or null to leave the choice to the decoder
 * @param windowSeconds the user's window, or null to leave the choice to the decoder
 * @param trialSeconds the usual length of a trial's span
 */
public record Sampling(
    double rateHz, @Nullable Band band, @Nullable Double windowSeconds, double trialSeconds) {
  private static final Band MU_AND_BETA = new Band(8, 30);

  /** A view of one band over the user's window, or over one second. */
  public View view(Band of) {
    return new View(
        of, Math.max(1, Layout.hopsIn(windowSeconds == null ? 1 : windowSeconds, rateHz)), 0);
  }

  /** The one view of a single-band decoder: the user's band, or 8 to 30 Hz. */
  public View mainView() {
    return view(band == null ? MU_AND_BETA : band);
  }
}
