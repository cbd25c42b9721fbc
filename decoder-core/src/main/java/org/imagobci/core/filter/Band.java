package org.imagobci.core.filter;

import org.imagobci.core.ImagoException;

/** A pass band. */
public record Band(double lowHz, double highHz) {
  public Band {
    if (!(lowHz > 0 && highHz > lowHz && Double.isFinite(highHz))) {
      throw new ImagoException(
          "A band needs 0 < low < high, as in 8:30; found " + lowHz + ":" + highHz + ".");
    }
  }
}
