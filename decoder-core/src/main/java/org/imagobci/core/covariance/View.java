package org.imagobci.core.covariance;

import org.imagobci.core.filter.Band;

/**
 * One covariance that a decoder looks at on each hop.
 *
 * @param band the filter it is taken after
 * @param lengthHops how many hops it spans
 * @param lagHops how many hops before the newest sample it ends
 */
public record View(Band band, int lengthHops, int lagHops) {
  public View {
    if (lengthHops < 1 || lagHops < 0) {
      throw new IllegalArgumentException("a view of " + lengthHops + " hops, lag " + lagHops);
    }
  }
}
