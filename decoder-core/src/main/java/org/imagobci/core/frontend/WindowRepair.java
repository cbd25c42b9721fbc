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
  private boolean needed;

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
  }

  /** Forgets the signal's level. */
  void restart() {
    for (BandRepair band : bands) {
      band.restart();
    }
  }

  /** Chooses the channels to fill in. This allocates. */
  void leaveOut(List<Integer> channels) {
    needed = !channels.isEmpty();
    for (BandRepair band : bands) {
      band.leaveOut(channels);
    }
  }

  /** Takes a clean window, filled in. */
  void learn(DMatrixRMaj[] window) {
    for (int band = 0; band < bands.length; band++) {
      bands[band].learn(window[viewOfBand[band]]);
    }
  }

  /** The window itself if nothing is lost, else matrices that are reused. */
  DMatrixRMaj[] apply(DMatrixRMaj[] window) {
    if (!needed) {
      return window;
    }
    for (int view = 0; view < window.length; view++) {
      bands[bandOfView[view]].apply(window[view], repaired[view]);
    }
    return repaired;
  }
}
