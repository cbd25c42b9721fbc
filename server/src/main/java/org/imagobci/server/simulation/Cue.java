package org.imagobci.server.simulation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a game or a calibration asks of the person.
 *
 * @param label null for rest
 */
record Cue(@Nullable String label) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The cue in a station's message. A trial from markers is none: whoever sent those gave it. */
  static Optional<Cue> in(String message) {
    try {
      JsonNode node = JSON.readTree(message);
      String type = node.path("type").asText();
      boolean cues =
          type.equals("calibration")
              || (type.equals("trial") && !node.path("source").asText().equals("marker"));
      return cues ? Optional.of(new Cue(node.path("label").textValue())) : Optional.empty();
    } catch (IOException notJson) {
      return Optional.empty();
    }
  }
}
