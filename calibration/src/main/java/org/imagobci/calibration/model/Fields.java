package org.imagobci.calibration.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.imagobci.core.ImagoException;

/**
 * Reads the required fields of a stored document, and names the one that is absent or of the wrong
 * type.
 */
final class Fields {
  private Fields() {}

  static JsonNode of(JsonNode node, String name) {
    return typed(node, name, field -> !field.isMissingNode(), "value");
  }

  static String text(JsonNode node, String name) {
    return typed(node, name, JsonNode::isTextual, "text").asText();
  }

  static double number(JsonNode node, String name) {
    return typed(node, name, JsonNode::isNumber, "number").asDouble();
  }

  static int whole(JsonNode node, String name, int most) {
    return typed(
            node,
            name,
            field -> field.isInt() && field.asInt() >= 0 && field.asInt() <= most,
            "whole number up to " + most)
        .asInt();
  }

  static <T> List<T> list(JsonNode node, String name, Function<JsonNode, T> item) {
    return typed(node, name, JsonNode::isArray, "list").valueStream().map(item).toList();
  }

  private static JsonNode typed(JsonNode node, String name, Predicate<JsonNode> fits, String type) {
    JsonNode field = node.path(name);
    if (!fits.test(field)) {
      throw new ImagoException("it has no " + type + " for '" + name + "'");
    }
    return field;
  }
}
