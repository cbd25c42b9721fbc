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
  static Optional<Cue> in(JsonNode message) {
    String type = message.path("type").asText();
    boolean cues =
        type.equals("calibration")
            || (type.equals("trial") && !message.path("source").asText().equals("marker"));
    return cues ? Optional.of(new Cue(message.path("label").textValue())) : Optional.empty();
  }

  /** A station's message; one without fields if the text is not JSON. */
  static JsonNode parse(String message) {
    try {
      return JSON.readTree(message);
    } catch (IOException notJson) {
      return JSON.missingNode();
    }
  }
}
