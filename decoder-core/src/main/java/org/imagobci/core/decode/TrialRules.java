package org.imagobci.core.decode;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.imagobci.core.ImagoException;

/**
 * What a trial is.
 *
 * @param classes the class names, in the order of every score and probability
 * @param codes the class of each cue code
 * @param fromSeconds where the imagery that counts begins, after the cue
 * @param toSeconds where it ends, unless the trial ends sooner
 */
public record TrialRules(
    List<String> classes, Map<String, String> codes, double fromSeconds, double toSeconds) {
  /** Windows and the rhythm's rebound outlast the imagery by about this long. */
  public static final double AFTERMATH_SECONDS = 1.5;

  private static final double REACTION_SECONDS = 0.25;

  public TrialRules {
    classes = List.copyOf(classes);
    codes = Collections.unmodifiableMap(new LinkedHashMap<>(codes));
    if (classes.size() < 2
        || Set.copyOf(classes).size() < classes.size()
        || !classes.containsAll(codes.values())) {
      throw new ImagoException(
          "A decoder needs two or more distinct classes; found " + classes + ".");
    }
    if (!(toSeconds > fromSeconds) || !Double.isFinite(toSeconds - fromSeconds)) {
      throw new ImagoException(
          "A trial must end after it starts, as in 0.5:4; found "
              + fromSeconds
              + ":"
              + toSeconds
              + ".");
    }
  }

  /** The class named {@code rest}, which is decoded but never commanded, or -1. */
  public int restClass() {
    return classes.indexOf("rest");
  }

  /**
   * Whether a window this long, ending this long after the cue, holds mostly what came before the
   * imagery.
   */
  public boolean early(double secondsSinceCue, double windowSeconds) {
    return secondsSinceCue < fromSeconds + windowSeconds / 2 + REACTION_SECONDS;
  }

  /**
   * Whether a window this long, ending this long after the cue, lies within the imagery that
   * counts.
   */
  public boolean covers(double secondsSinceCue, double windowSeconds) {
    double rounding = 1e-6;
    return secondsSinceCue - windowSeconds >= fromSeconds - rounding
        && secondsSinceCue <= toSeconds + rounding;
  }
}
