package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Curry's text files: blocks of {@code key = value} from {@code NAME START} to {@code NAME END},
 * and lists of lines from {@code NAME START_LIST} to {@code NAME END_LIST}.
 */
final class CurryFile {
  private final Map<String, Map<String, String>> blocks = new LinkedHashMap<>();
  private final Map<String, List<String>> lists = new LinkedHashMap<>();

  /** Adds a file's blocks and lists to those already read. */
  void add(Path path) throws IOException {
    Map<String, String> block = new LinkedHashMap<>();
    List<String> list = null;
    for (String raw : TextFile.detect(path).text().split("\n")) {
      String line = raw.strip();
      String[] words = line.split("\\s+", 3);
      String verb = words.length > 1 ? words[1] : "";
      int equals = line.indexOf('=');
      if (verb.equals("START_LIST")) {
        list = new ArrayList<>();
        lists.putIfAbsent(words[0], list);
      } else if (verb.equals("END_LIST")) {
        list = null;
      } else if (verb.equals("START")) {
        block = blocks.computeIfAbsent(words[0], unused -> new LinkedHashMap<>());
      } else if (list != null && !line.isEmpty()) {
        list.add(line);
      } else if (equals > 0) {
        block.putIfAbsent(key(line.substring(0, equals)), line.substring(equals + 1).strip());
      }
    }
  }

  /** In the order of the file. */
  List<String> blocksStartingWith(String prefix) {
    return blocks.keySet().stream().filter(name -> name.startsWith(prefix)).toList();
  }

  String get(String block, String key) {
    return blocks.getOrDefault(block, Map.of()).getOrDefault(key(key), "");
  }

  List<String> list(String name) {
    return lists.getOrDefault(name, List.of());
  }

  /** Older versions write NumSamples as NUM_SAMPLES. */
  private static String key(String text) {
    return text.strip().replace("_", "").toLowerCase(Locale.ROOT);
  }
}
