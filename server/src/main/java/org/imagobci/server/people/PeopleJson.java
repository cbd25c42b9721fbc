package org.imagobci.server.people;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    try {
      JsonNode tree = MAPPER.readTree(Files.readAllBytes(file));
      int format = tree.path("format").asInt();
      if (format > FORMAT) {
        throw new ImagoException(file + " was written by a newer Imago. Upgrade this one.");
      }
      if (format < FORMAT) {
        throw new ImagoException(file + " is damaged: it names no format.");
      }
      return MAPPER.treeToValue(tree, type);
    } catch (JsonProcessingException e) {
      throw new ImagoException(file + " is damaged: " + e.getOriginalMessage(), e);
    } catch (IOException e) {
      throw Folders.failure("read", file, e);
    }
  }

  static void write(Path file, Object value) {
    ObjectNode tree = MAPPER.createObjectNode().put("format", FORMAT).setAll(tree(value));
    AtomicFile.write(file, out -> MAPPER.writerWithDefaultPrettyPrinter().writeValue(out, tree));
  }

  static ObjectNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }
}
