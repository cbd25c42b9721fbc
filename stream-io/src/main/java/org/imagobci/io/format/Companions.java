package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds the other files of a recording that is stored as several, always in the same folder. */
final class Companions {
  private Companions() {}

  static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  /** The file's name without its last extension. */
  static String stem(Path file) {
    String name = name(file);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  /** The first file that has this one's name with one of these endings in place of its own. */
  static Optional<Path> beside(Path file, String... endings) throws IOException {
    return find(file, Stream.of(endings).map(stem(file)::concat).toList());
  }

  /** The last part of a path that another system wrote. */
  static String lastPart(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  /** The first of these names that exists. Case is ignored, as on the system that wrote them. */
  static Optional<Path> find(Path file, List<String> names) throws IOException {
    Map<String, Path> present = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    try (DirectoryStream<Path> folder =
        Files.newDirectoryStream(file.toAbsolutePath().getParent())) {
      for (Path entry : folder) {
        String name = name(entry);
        if (names.stream().anyMatch(name::equalsIgnoreCase)
            && Files.isRegularFile(entry)
            && (names.contains(name) || !present.containsKey(name))) {
          present.put(name, file.resolveSibling(entry.getFileName()));
        }
      }
    }
    return names.stream().filter(present::containsKey).map(present::get).findFirst();
  }
}
