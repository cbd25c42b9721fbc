package org.imagobci.server.people;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.imagobci.core.ImagoException;

/** Operations on folders, whose failures are worded for the user. */
final class Folders {
  private Folders() {}

  /** The entries in the order of their names; none if the folder does not exist. */
  static List<Path> list(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    } catch (NoSuchFileException | NotDirectoryException e) {
      return List.of();
    } catch (IOException e) {
      throw failure("list", folder, e);
    }
  }

  static List<Path> list(Path folder, String extension) {
    return list(folder).stream()
        .filter(file -> name(file).endsWith(extension) && !name(file).startsWith("."))
        .toList();
  }

  static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  /** The name without its extension. */
  static String stem(Path file) {
    return name(file).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  static Instant modified(Path file) {
    return Instant.ofEpochMilli(file.toFile().lastModified());
  }

  /** A file as the routes list it. */
  static ObjectNode describe(String name, Path file) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("name", name)
        .put("bytes", file.toFile().length())
        .put("modified", modified(file).truncatedTo(ChronoUnit.SECONDS).toString());
  }

  static Path create(Path folder) {
    try {
      return Files.createDirectories(folder);
    } catch (IOException e) {
      throw failure("create", folder, e);
    }
  }

  /** A path in the folder that nothing has yet, as near to this name as can be. */
  static Path unused(Path folder, String stem, String extension) {
    Path path = folder.resolve(stem + extension);
    for (int copy = 2; Files.exists(path); copy++) {
      path = folder.resolve(stem + "_" + copy + extension);
    }
    return path;
  }

  /** Never replaces what is there. */
  static void move(Path from, Path to) {
    try {
      Files.move(from, to);
    } catch (IOException e) {
      throw failure("move", from, e);
    }
  }

  /** Removes a folder with all in it. Links are removed, and not followed. */
  static void erase(Path folder) {
    try {
      if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
        PathUtils.delete(folder);
      }
    } catch (IOException e) {
      throw failure("remove", folder, e);
    }
  }

  static ImagoException failure(String verb, Path file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "there is no such file";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission is denied, or another program has it open";
    } else if (cause instanceof FileAlreadyExistsException exists) {
      reason = exists.getFile() + " is in the way";
    } else {
      reason =
          cause instanceof FileSystemException system ? system.getReason() : cause.getMessage();
    }
    return new ImagoException("Cannot " + verb + " " + file + ": " + reason + ".", cause);
  }
}
