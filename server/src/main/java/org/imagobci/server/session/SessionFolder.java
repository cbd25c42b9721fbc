package org.imagobci.server.session;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.Model;
import org.imagobci.server.protocol.Replies.ListedRecording;

/**
 * The files of one person, or those of a station without one. Their names are made here from the
 * clock or a hash, never from what a client or a stream says. Folders appear when they are first
 * needed.
 */
public final class SessionFolder {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss", Locale.ROOT);

  /** A file that did not exist before, open for writing. */
  record NewFile(Path path, OutputStream out) {}

  private final Path root;
  private final Path recordings;
  private final Path models;
  private final Path checkpoints;

  SessionFolder(Path root) {
    this.root = root;
    recordings = root.resolve("recordings");
    models = root.resolve("models");
    checkpoints = root.resolve("checkpoints");
  }

  /** The prefix keeps a station named "con" or "aux" clear of Windows' device names. */
  public static SessionFolder ofStation(Path data, String station) {
    return new SessionFolder(data.resolve("station-" + station));
  }

  public Path root() {
    return root;
  }

  /** Why a file operation failed, in words. */
  static String describe(IOException e) {
    if (e instanceof AccessDeniedException denied) {
      return "no permission to write " + denied.getFile();
    }
    if (e instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is a file, not a folder";
    }
    if (e instanceof FileSystemException other && other.getReason() == null) {
      return "cannot write " + other.getFile();
    }
    return String.valueOf(e.getMessage());
  }

  NewFile newRecording(String kind) throws IOException {
    Path path = unused(recordings, kind, ".xdf");
    return new NewFile(path, Files.newOutputStream(path, StandardOpenOption.CREATE_NEW));
  }

  /** Saves a model under a new name that begins with the kind. */
  public Path save(String kind, Model model) {
    try {
      Path file = unused(models, kind, ".imago");
      ModelFile.write(file, model);
      return file;
    } catch (IOException e) {
      throw new ImagoException("Cannot save the model: " + describe(e) + ".", e);
    }
  }

  public void saveReport(Path model, String html) {
    AtomicFile.write(report(model), out -> out.write(html.getBytes(StandardCharsets.UTF_8)));
  }

  /** What clients call a model: its file's name without the extension. */
  public static String nameOf(Path model) {
    return String.valueOf(model.getFileName()).replaceFirst("(?<=.)\\.imago$", "");
  }

  /** Where the report of a guided calibration's model is. */
  Path report(Path model) {
    return models.resolve(nameOf(model) + ".html");
  }

  Path checkpoint(String name) {
    return checkpoints.resolve(name + ".checkpoint");
  }

  /** Removes the half-written checkpoints that a killed process left. */
  void sweepDrafts() {
    list(checkpoints, ".part").forEach(draft -> draft.toFile().delete());
  }

  /** The newest first. */
  public List<Path> recordings() {
    return list(recordings, ".xdf");
  }

  /** The newest first. */
  public List<Path> models() {
    return list(models, ".imago");
  }

  public List<ListedRecording> listRecordings() {
    return recordings().stream()
        .map(
            file ->
                new ListedRecording(
                    String.valueOf(file.getFileName()), file.toFile().length(), modified(file)))
        .toList();
  }

  static String modified(Path file) {
    return Instant.ofEpochSecond(file.toFile().lastModified() / 1000).toString();
  }

  private static Path unused(Path folder, String kind, String extension) throws IOException {
    Files.createDirectories(folder);
    String stem = kind + "-" + STAMP.format(LocalDateTime.now());
    Path path = folder.resolve(stem + extension);
    for (int copy = 2; Files.exists(path); copy++) {
      path = folder.resolve(stem + "_" + copy + extension);
    }
    return path;
  }

  private static List<Path> list(Path folder, String extension) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      Comparator<Path> byAge = Comparator.comparingLong(file -> file.toFile().lastModified());
      return files
          .filter(file -> file.toString().endsWith(extension) && Files.isRegularFile(file))
          .sorted(byAge.thenComparing(Comparator.naturalOrder()).reversed())
          .toList();
    } catch (IOException e) {
      throw new ImagoException("Cannot list the folder " + folder + ".", e);
    }
  }
}
