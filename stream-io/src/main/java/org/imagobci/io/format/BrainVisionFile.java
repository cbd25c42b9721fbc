package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** A BrainVision header or marker file: sections of {@code key=value}, here without case. */
final class BrainVisionFile {
  private final Map<String, Map<String, String>> sections = new HashMap<>();

  BrainVisionFile(Path path) throws IOException {
    Map<String, String> section = new LinkedHashMap<>();
    for (String raw : TextFile.detect(path).text().split("\n")) {
      String line = raw.strip();
      int equals = line.indexOf('=');
      if (line.startsWith("[") && line.endsWith("]")) {
        String name = lower(line.substring(1, line.length() - 1));
        section = sections.computeIfAbsent(name, unused -> new LinkedHashMap<>());
      } else if (equals > 0 && !line.startsWith(";")) {
        section.putIfAbsent(lower(line.substring(0, equals)), line.substring(equals + 1).strip());
      }
    }
  }

  Map<String, String> section(String name) {
    return sections.getOrDefault(lower(name), Map.of());
  }

  String get(String section, String key, String fallback) {
    String value = section(section).getOrDefault(lower(key), "");
    return value.isEmpty() ? fallback : value;
  }

  /** One comma-separated field of a value, or "". The format writes a comma within one as \1. */
  static String field(String value, int index) {
    String[] fields = value.split(",", index + 2);
    return index < fields.length ? fields[index].replace("\\1", ",").strip() : "";
  }

  private static String lower(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }
}
