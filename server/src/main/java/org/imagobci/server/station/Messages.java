package org.imagobci.server.station;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.util.List;
import org.imagobci.core.decode.Adaptation;
import org.imagobci.core.decode.Model;
import org.imagobci.io.live.Discovery;
import org.jspecify.annotations.Nullable;

/** The JSON of a station's occasional messages. Decisions have a faster encoder of their own. */
final class Messages {
  static final ObjectMapper JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  private static final int PROTOCOL = 1;

  private Messages() {}

  static byte[] bytes(JsonNode node) {
    try {
      return JSON.writeValueAsBytes(node);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The fields that {@code hello} and the state share. */
  static ObjectNode setup(@Nullable Model model, double budgetMillis) {
    ObjectNode node = JSON.createObjectNode();
    ArrayNode classes = node.putArray("classes");
    if (model != null) {
      model.classes().forEach(classes::add);
    }
    return node.put("decoder", model == null ? null : model.decoder())
        .put("above_chance", model == null ? null : model.score().aboveChance())
        .put("window_s", model == null ? 0 : model.windowSeconds())
        .put("hop_s", model == null ? 0 : model.hopSeconds())
        .put("budget_ms", budgetMillis);
  }

  static ObjectNode hello(String station, ObjectNode setup, Status status) {
    ObjectNode node = ofType("hello").put("protocol", PROTOCOL).put("station", station);
    node.setAll(setup);
    return node.put("state", status.state().word());
  }

  static ObjectNode status(Status status) {
    ObjectNode node =
        ofType("status").put("state", status.state().word()).put("reason", status.reason());
    return status.recordingError() == null
        ? node
        : node.put("recording_error", status.recordingError());
  }

  static ObjectNode trial(@Nullable String label, String source) {
    return ofType("trial").put("label", label).put("source", source);
  }

  /** The adaptation of a station that has no model. */
  static ObjectNode noAdaptation(String mode) {
    return JSON.createObjectNode()
        .put("mode", mode)
        .put("learns", false)
        .put("paused", false)
        .put("trials", 0)
        .putNull("accuracy")
        .putNull("calibrated_accuracy");
  }

  static ObjectNode adaptation(Adaptation adaptation) {
    return noAdaptation(adaptation.mode().word())
        .put("learns", adaptation.learns())
        .put("paused", adaptation.paused())
        .put("trials", adaptation.lessons())
        .put("accuracy", known(adaptation.accuracy()))
        .put("calibrated_accuracy", known(adaptation.calibratedAccuracy()));
  }

  static ArrayNode streams(List<Discovery.Stream> streams) {
    ArrayNode list = JSON.createArrayNode();
    for (Discovery.Stream stream : streams) {
      ObjectNode node = JSON.valueToTree(stream);
      node.set("rate", node.remove("rate_hz"));
      list.add(node);
    }
    return list;
  }

  static ObjectNode ofType(String type) {
    return JSON.createObjectNode().put("type", type);
  }

  private static @Nullable Double known(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
