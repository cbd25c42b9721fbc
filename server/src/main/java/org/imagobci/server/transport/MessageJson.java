package org.imagobci.server.transport;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.imagobci.core.ImagoException;

/** Reads what clients send, and writes the transports' own replies. */
final class MessageJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(Limits.NESTING).build())
                  .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private MessageJson() {}

  /** A message: an object with a type. Errors do not quote the text, which may hold a token. */
  static ObjectNode message(byte[] text) {
    ObjectNode message = object(text);
    if (!message.path("type").isTextual()) {
      throw new ImagoException("The message has no type. Expected as in {\"type\":\"trial-end\"}.");
    }
    return message;
  }

  /** The message that a POST stands for. Its body may be empty. */
  static ObjectNode posted(String type, byte[] body) {
    return (body.length == 0 ? MAPPER.createObjectNode() : object(body)).put("type", type);
  }

  static byte[] error(String message) {
    return bytes(MAPPER.createObjectNode().put("type", "error").put("message", message));
  }

  static byte[] bytes(JsonNode value) {
    return value.toString().getBytes(StandardCharsets.UTF_8);
  }

  private static ObjectNode object(byte[] text) {
    try {
      if (MAPPER.readTree(text) instanceof ObjectNode object) {
        return object;
      }
      throw new ImagoException("The message is not a JSON object.");
    } catch (StreamConstraintsException e) {
      throw new ImagoException(
          "The message nests deeper than " + Limits.NESTING + " levels or has an overlong number.",
          e);
    } catch (IOException e) {
      throw new ImagoException("The message is not valid JSON. Expected one object in UTF-8.", e);
    }
  }
}
