package org.imagobci.core.covariance;

import java.util.List;
import org.imagobci.core.filter.Band;

/**
 * The covariances that are estimated from a signal on each hop. A window is one matrix for each
 * view, in this order.
 *
 * @param shrinkage the share of each matrix that is replaced by its mean eigenvalue
 */
public record Layout(int hopSamples, List<View> views, double shrinkage) {
  private static final double HOPS_PER_SECOND = 16;

  public Layout {
    views = List.copyOf(views);
    if (hopSamples < 1 || views.isEmpty() || !(shrinkage >= 0 && shrinkage < 1)) {
      throw new IllegalArgumentException("a layout needs a hop, a view and a shrinkage below 1");
    }
  }

  /** The hop that gives about 16 decisions a second. */
  public static int hopSamplesAt(double rateHz) {
    return (int) Math.max(1, Math.round(rateHz / HOPS_PER_SECOND));
  }

  /** The whole number of hops nearest to a duration. */
  public static int hopsIn(double seconds, double rateHz) {
    return (int) Math.round(seconds * rateHz / hopSamplesAt(rateHz));
  }

  /** The distinct bands, in the order that the views first name them. */
  public List<Band> bands() {
    return views.stream().map(View::band).distinct().toList();
  }

  /** How many hops back the oldest view reaches. */
  public int spanHops() {
    return views.stream().mapToInt(view -> view.lengthHops() + view.lagHops()).max().orElseThrow();
  }
}
