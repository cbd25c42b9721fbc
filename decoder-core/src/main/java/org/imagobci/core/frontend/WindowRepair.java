package org.imagobci.core.frontend;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;
import org.imagobci.core.recenter.Baseline;

/** Fills in the lost channels of every view of a window, each by its band's {@link BandRepair}. */
final class WindowRepair {
  private final BandRepair[] bands;
  private final int[] bandOfView;
  private final int[] viewOfBand;
  private final DMatrixRMaj[] repaired;
  private final int[] timesSeen;
  private List<Integer> lost = List.of();
  private List<Integer> guessed = List.of();

  WindowRepair(int channels, Layout layout, List<Baseline> baselines) {
    List<Band> distinct = layout.bands();
    List<Band> ofViews = layout.views().stream().map(View::band).toList();
    bandOfView = ofViews.stream().mapToInt(distinct::indexOf).toArray();
    viewOfBand = distinct.stream().mapToInt(ofViews::indexOf).toArray();
    bands = new BandRepair[distinct.size()];
    Arrays.setAll(
        bands, b -> new BandRepair(channels, baselines.isEmpty() ? null : baselines.get(b).mean()));
    repaired = new DMatrixRMaj[bandOfView.length];
    Arrays.setAll(repaired, view -> new DMatrixRMaj(channels, channels));
    timesSeen = new int[channels];
    Arrays.fill(timesSeen, baselines.isEmpty() ? 0 : BandRepair.FEWEST_WINDOWS);
  }

  /** Forgets the signal's level. */
  void restart() {
    for (BandRepair band : bands) {
      band.restart();
    }
  }

  /** Chooses the channels to fill in. This allocates. */
  void leaveOut(List<Integer> channels) {
    lost = channels;
    for (BandRepair band : bands) {
      band.leaveOut(channels);
    }
  }

  /**
   * Starts afresh if other channels than before are filled in by a mere guess, since windows then
   * have another mean; true if so. This allocates.
   */
  boolean renew() {
    if (lost.stream()
        .filter(i -> timesSeen[i] < BandRepair.FEWEST_WINDOWS)
        .toList()
        .equals(guessed)) {
      return false;
    }
    guessed = lost;
    Arrays.fill(timesSeen, 0);
    for (BandRepair band : bands) {
      band.forget();
      band.leaveOut(lost);
    }
    return true;
  }

  /** Takes a clean window, filled in. */
  void learn(DMatrixRMaj[] window) {
    for (int channel = 0; channel < timesSeen.length; channel++) {
      if (timesSeen[channel] < BandRepair.FEWEST_WINDOWS && !lost.contains(channel)) {
        timesSeen[channel]++;
      }
    }
    for (int band = 0; band < bands.length; band++) {
      bands[band].learn(window[viewOfBand[band]]);
    }
  }

  /** The window itself if nothing is lost, else matrices that are reused. */
  DMatrixRMaj[] apply(DMatrixRMaj[] window) {
    if (lost.isEmpty()) {
      return window;
    }
    for (int view = 0; view < window.length; view++) {
      bands[bandOfView[view]].apply(window[view], repaired[view]);
    }
    return repaired;
  }
}
