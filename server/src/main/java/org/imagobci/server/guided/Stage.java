package org.imagobci.server.guided;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/** The station as a guided calibration sees it, on the decoding thread. */
public interface Stage {
  /** Sends a {@code calibration} message. */
  void announce(ObjectNode message);

  /** Tells clients what the person is to imagine; null is rest. */
  void cue(@Nullable String label);

  /** The present on the EEG's clock. */
  double now();
}
