package org.imagobci.io.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.imagobci.core.ImagoException;

/** Turns whatever goes wrong with a file into one message that begins with the file's name. */
final class FileErrors {
  /** Work on one file. */
  interface Reading<T> {
    T run() throws IOException;
  }

  private FileErrors() {}

  static <T> T naming(Path file, Reading<T> reading) {
    if (!Files.isRegularFile(file)) {
      String problem = Files.exists(file) ? "not a regular file" : "no such file";
      throw new ImagoException(
          file + ": " + (Files.isDirectory(file) ? "this is a folder; name a file" : problem));
    }
    try {
      return reading.run();
    } catch (ImagoException e) {
      throw new ImagoException(file + ": " + e.getMessage(), e);
    } catch (AccessDeniedException e) {
      throw new ImagoException(file + ": permission to read it was denied", e);
    } catch (IOException | UncheckedIOException e) {
      throw new ImagoException(file + ": could not be read (" + e.getMessage() + ")", e);
    } catch (OutOfMemoryError e) {
      // What the reader had taken is unreachable by now, so the process can go on.
      throw new ImagoException(file + ": it does not fit in memory, " + Limits.heapAdvice(), e);
    }
  }

  /** A piece of a file, short and printable enough for a message. */
  static String quote(String text) {
    String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", "?") + '"';
  }
}
