package org.imagobci.core.adapt;

import java.util.Locale;

/** How a model follows the person during use. */
public enum AdaptMode {
  NONE,
  /** Follows the day's mean covariance. */
  RECENTER,
  /** Recentres, and learns from labelled trials. */
  SUPERVISED;

  /** The name on the command line and in the protocol. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
