package org.imagobci.server.people;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.core.ImagoException;

/** Reads and writes the records of this package as JSON, with names in snake case. */
final class PeopleJson {
  static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private static final int FORMAT = 1;

  private PeopleJson() {}

  static <T> T read(Path file, Class<T> type) {
    return read(file, file.toString(), type);
  }

  static <T> T read(Path file, String shownAs, Class<T> type) {
    try {
      JsonNode tree = MAPPER.readTree(Files.readAllBytes(file));
      int format = tree.path("format").asInt();
      if (format > FORMAT) {
        throw new ImagoException(shownAs + " was written by a newer Imago. Upgrade this one.");
      }
      if (format < FORMAT) {
        throw new ImagoException(shownAs + " is damaged: it names no format.");
      }
      return MAPPER.treeToValue(tree, type);
    } catch (ValueInstantiationException e) {
      String why =
          e.getCause() instanceof ImagoException known
              ? known.getMessage()
              : "A field is missing or wrong.";
      throw new ImagoException(shownAs + " is damaged. " + why, e);
    } catch (JsonProcessingException e) {
      throw new ImagoException(shownAs + " is damaged: it is not the JSON that Imago writes.", e);
    } catch (IOException e) {
      throw Folders.failure("read", file, e);
    }
  }

  static void write(Path file, Object value) {
    AtomicFile.write(file, out -> out.write(text(value).getBytes(StandardCharsets.UTF_8)));
  }

  /** What a file of this value holds. */
  static String text(Object value) {
    return MAPPER.createObjectNode().put("format", FORMAT).setAll(tree(value)).toPrettyString();
  }

  static ObjectNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }
}
