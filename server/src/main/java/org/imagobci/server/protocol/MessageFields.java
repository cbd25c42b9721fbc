package org.imagobci.server.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/** Reads the fields of a client's message, and says what is wrong with one. */
record MessageFields(JsonNode object) {
  private static final int MAX_CLASSES = 8;
  private static final int MAX_LABEL_LENGTH = 64;

  boolean has(String field) {
    return object.hasNonNull(field);
  }

  String text(String field) {
    JsonNode value = object.path(field);
    if (!value.isTextual() || value.textValue().isEmpty()) {
      throw new ImagoException("The message needs '" + field + "', as text.");
    }
    return value.textValue();
  }

  @Nullable String textOrNull(String field) {
    return has(field) ? text(field) : null;
  }

  String oneOf(String field, String... words) {
    String found = text(field);
    List<String> known = List.of(words);
    if (!known.contains(found)) {
      throw new ImagoException(
          "'%s' must be %s or %s; found '%s'."
              .formatted(
                  field,
                  String.join(", ", known.subList(0, words.length - 1)),
                  words[words.length - 1],
                  found));
    }
    return found;
  }

  boolean flag(String field) {
    if (!object.path(field).isBoolean()) {
      throw new ImagoException("'" + field + "' must be true or false.");
    }
    return object.get(field).booleanValue();
  }

  double number(String field, double usual, int least, int most) {
    if (!has(field)) {
      return usual;
    }
    JsonNode node = object.get(field);
    if (!node.isNumber() || node.doubleValue() < least || node.doubleValue() > most) {
      throw new ImagoException(
          "'" + field + "' must be a number from " + least + " to " + most + ".");
    }
    return node.doubleValue();
  }

  /** The field {@code classes}; empty where the message leaves it out. */
  List<String> classes() {
    if (!has("classes")) {
      return List.of();
    }
    JsonNode names = object.get("classes");
    if (!names.isArray() || names.size() < 2 || names.size() > MAX_CLASSES) {
      throw new ImagoException(
          "'classes' must list 2 to " + MAX_CLASSES + " names, as in [\"left\", \"right\"].");
    }
    List<String> classes = new ArrayList<>();
    for (JsonNode node : names) {
      String name = className(node);
      if (classes.stream().map(CueCodes::canonical).anyMatch(CueCodes.canonical(name)::equals)) {
        throw new ImagoException("The class '" + name + "' is listed twice.");
      }
      classes.add(name);
    }
    return List.copyOf(classes);
  }

  private static String className(JsonNode node) {
    String name = node.isTextual() ? node.textValue().strip() : "";
    if (name.isEmpty()
        || name.contains(",")
        || name.length() > MAX_LABEL_LENGTH
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new ImagoException(
          "A class's name must be one line of 1 to "
              + MAX_LABEL_LENGTH
              + " characters, without a comma.");
    }
    if (CueCodes.canonical(name).matches("768|783|800|1023")) {
      throw new ImagoException("'" + name + "' marks a part of a trial, and cannot name a class.");
    }
    return name;
  }
}
