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
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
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

  /** The system's rename and clock, which a test replaces. */
  interface Renamer {
    void rename(Path from, Path to) throws IOException;

    default void pause(long millis) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
    }
  }

  /** The pauses double, and come to five seconds. */
  private static final long FIRST_PAUSE_MILLIS = 10;

  private static final long LAST_PAUSE_MILLIS = 2560;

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

  /**
   * Waits up to five seconds for a file that another program holds. After that it fails, and leaves
   * the new content beside the file, with {@code .new} added to the name.
   */
  public static void write(Path file, Content content) {
    write(file, content, (from, to) -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE));
  }

  static void write(Path file, Content content, Renamer renamer) {
    checkWritable(file);
    try {
      if (isDevice(file)) {
        writeDirectly(file, content);
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content, renamer);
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

  private static void replace(Path file, Content content, Renamer renamer) throws IOException {
    Path draft =
        file.resolveSibling("." + Long.toHexString(new SplittableRandom().nextLong()) + ".part");
    boolean whole = false;
    try {
      writeDirectly(draft, content);
      try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      whole = true;
    } finally {
      if (!whole) {
        Files.deleteIfExists(draft);
      }
    }
    try {
      renamePatiently(draft, file, renamer);
    } catch (IOException e) {
      throw new ImagoException(
          "Cannot replace %s: %s. Another program may have it open. The new version is kept as %s."
              .formatted(file, reason(e).replaceFirst("[.\\s]+$", ""), keep(draft, file, renamer)),
          e);
    }
  }

  /** On Windows a rename fails while a virus scanner or a sync client has either file open. */
  private static void renamePatiently(Path draft, Path file, Renamer renamer) throws IOException {
    for (long pauseMillis = FIRST_PAUSE_MILLIS; ; pauseMillis *= 2) {
      try {
        renamer.rename(draft, file);
        return;
      } catch (IOException e) {
        if (pauseMillis > LAST_PAUSE_MILLIS || !Files.exists(draft)) {
          throw e;
        }
        renamer.pause(pauseMillis);
      }
    }
  }

  /**
   * Gives the draft a name that a person can find. It is the same name each time, so that a
   * checkpoint that stays held does not fill the disk.
   */
  private static Path keep(Path draft, Path file, Renamer renamer) {
    Path kept = file.resolveSibling(file.getFileName() + ".new");
    try {
      renamer.rename(draft, kept);
      return kept;
    } catch (IOException held) {
      return draft;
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
