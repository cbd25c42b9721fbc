package org.imagobci.core.frontend;

import java.util.List;
import org.imagobci.core.signal.Quality;

/** The sentences that tell why the signal gives no commands for now, and what to do. */
final class HoldReasons {
  static final String NOT_EEG =
      "Too many electrodes carry noise or muscle activity. Check that the cap is on, and that the"
          + " jaw and neck are relaxed.";

  private static final int MOST_NAMED = 8;

  private HoldReasons() {}

  static String tooMany(List<String> labels) {
    return "Too many electrodes are lost: " + list(labels) + ". Check the cap and its cables.";
  }

  static String vital(List<String> labels) {
    return "The model cannot do without the lost electrodes: "
        + list(labels)
        + ". Check their contact.";
  }

  /** For windows that have long been of one quality, with no electrode to blame. */
  static String lasting(Quality quality) {
    return quality == Quality.MISSING
        ? "Samples keep being lost. Check the link to the amplifier."
        : "The signal is disturbed, as when the person or the cap moves. Wait for it to settle.";
  }

  private static String list(List<String> labels) {
    return labels.size() <= MOST_NAMED
        ? String.join(", ", labels)
        : String.join(", ", labels.subList(0, MOST_NAMED)) + " and others";
  }
}
