package org.imagobci.calibration.model;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.imagobci.core.ImagoException;

/**
 * Writes a file so that, whatever happens, it holds either all of the old content or all of the
 * new.
 */
public final class AtomicFile {
  /** Writes the content. It may close the stream. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /** Refuses, before any long work, a place that cannot be written. */
  public static void checkWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new ImagoException("Cannot write " + file + ": it is a folder. Name a file.");
    }
    if (!Files.isDirectory(folder)) {
      throw new ImagoException(
          "Cannot write " + file + ": the folder " + folder + " does not exist.");
    }
    if (!Files.isWritable(folder) && !isDevice(file)) {
      throw new ImagoException(
          "Cannot write " + file + ": no permission for the folder " + folder + ".");
    }
  }

  /** Refuses an output that is one of the inputs, which it would destroy. */
  public static void checkDistinct(Path output, List<Path> inputs) {
    for (Path input : inputs) {
      try {
        if (Files.exists(output) && Files.exists(input) && Files.isSameFile(output, input)) {
          throw new ImagoException(
              "Writing " + output + " would overwrite the input " + input + ". Name another file.");
        }
      } catch (IOException e) {
        throw new ImagoException("Cannot reach " + output + ": " + reason(e) + ".", e);
      }
    }
  }

  public static void write(Path file, Content content) {
    checkWritable(file);
    try {
      if (isDevice(file)) {
        writeDirectly(file, content);
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content);
      }
    } catch (IOException e) {
      throw new ImagoException("Cannot write " + file + ": " + reason(e) + ".", e);
    } catch (UncheckedIOException e) {
      throw new ImagoException(
          "Cannot write " + file + ": " + reason(Objects.requireNonNull(e.getCause())) + ".", e);
    }
  }

  /** A pipe or a device is written to; renaming over it would replace it. */
  private static boolean isDevice(Path file) {
    return Files.exists(file) && !Files.isRegularFile(file);
  }

  private static void replace(Path file, Content content) throws IOException {
    Path draft =
        file.resolveSibling("." + Long.toHexString(new SplittableRandom().nextLong()) + ".part");
    try {
      writeDirectly(draft, content);
      try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void writeDirectly(Path file, Content content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      content.writeTo(out);
    }
  }

  static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "there is no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return Objects.requireNonNullElse(reason, failure.getClass().getSimpleName());
  }
}
