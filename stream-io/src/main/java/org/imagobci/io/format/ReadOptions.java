package org.imagobci.io.format;

import java.util.List;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * What the user knows of a file that the file does not say, or says wrongly.
 *
 * @param markers the marker stream to use, or {@code none}; null for the one that fits
 * @param rateHz the true sampling rate; null to go by the file
 * @param montage labels for the EEG channels in order, or for all channels; {@code -} leaves one
 *     out. Empty to keep the file's own
 * @param scale microvolts for one unit of the EEG values; null to go by the file
 * @param zeroIsCode whether 0 cues a class, where it otherwise means that nothing happens
 */
public record ReadOptions(
    @Nullable String markers,
    @Nullable Double rateHz,
    List<String> montage,
    @Nullable Double scale,
    boolean zeroIsCode) {
  /** Takes the file at its word. */
  public static final ReadOptions NONE = new ReadOptions(null, null, List.of(), null, false);

  public ReadOptions {
    if (rateHz != null && !(rateHz >= 1 && rateHz <= Limits.RATE_HZ)) {
      throw new ImagoException("A file's rate is 1 to 100000 Hz; found " + rateHz + ".");
    }
    if (scale != null && !(scale > 0 && Double.isFinite(scale))) {
      throw new ImagoException("The scale is microvolts a count, above 0; found " + scale + ".");
    }
    montage = List.copyOf(montage);
  }

  public ReadOptions withZeroAsCode() {
    return new ReadOptions(markers, rateHz, montage, scale, true);
  }
}
