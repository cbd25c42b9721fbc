package org.imagobci.server.people;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.ImagoException;

/**
 * Gives models and recordings that belong to nobody to a person. Those in a station's folder are
 * moved, so that deleting the person deletes them; those from elsewhere are copied.
 */
public final class Assignment {
  /** An unfinished recording that has grown within this time may be waiting for its signal. */
  private static final Duration OPEN_FOR = Duration.ofMinutes(15);

  private static final int FOOTER_BYTES = 4096;

  /** A checkpoint's name begins with so many digits of its model's fingerprint. */
  private static final int FINGERPRINT_DIGITS = 16;

  private final People people;

  public Assignment(People people) {
    this.people = people;
  }

  /** The stations' own files, by names such as {@code station-default/models/model-1.imago}. */
  public SortedMap<String, Path> unassigned() {
    SortedMap<String, Path> files = new TreeMap<>();
    for (Path station : Folders.list(people.data())) {
      if (Folders.name(station).startsWith("station-")) {
        Map.of(
                PersonFolder.MODELS,
                PersonFolder.MODEL_EXTENSION,
                PersonFolder.RECORDINGS,
                PersonFolder.RECORDING_EXTENSION)
            .forEach(
                (part, extension) -> {
                  for (Path file : Folders.list(station.resolve(part), extension)) {
                    files.put(Folders.name(station) + "/" + part + "/" + Folders.name(file), file);
                  }
                });
      }
    }
    return files;
  }

  /**
   * Checks all the files, then assigns them. A model brings its report and its checkpoints. Someone
   * without a model gets the newest, and one above chance before any other.
   */
  public Person assign(String id, List<Path> files) {
    PersonFolder folder = people.folder(id);
    List<Path> movable = unassigned().values().stream().map(Assignment::real).toList();
    List<Path> chosen =
        files.stream()
            .map(Assignment::real)
            .distinct()
            .sorted(Comparator.comparing(Folders::modified))
            .toList();
    chosen.forEach(this::check);
    return people.edit(
        id,
        person -> {
          List<Path> models = new ArrayList<>();
          for (Path file : chosen) {
            if (isModel(file)) {
              models.add(takeModel(file, folder, movable.contains(file)));
            } else {
              take(file, place(folder, PersonFolder.RECORDINGS, file), movable.contains(file));
            }
          }
          return folder.model(person.model()).isPresent()
              ? person
              : models.stream()
                  .max(
                      Comparator.comparing(
                              (Path file) -> ModelFile.read(file).score().aboveChance())
                          .thenComparing(Folders::modified))
                  .map(best -> person.withModel(Folders.stem(best), null))
                  .orElse(person);
        });
  }

  private void check(Path file) {
    if (file.startsWith(real(people.data().resolve("people")))) {
      throw PersonException.conflict(file + " belongs to a person already.");
    }
    if (isModel(file)) {
      ModelFile.read(file);
    } else if (!Folders.name(file).endsWith(PersonFolder.RECORDING_EXTENSION)) {
      throw new ImagoException(file + " is neither a model (.imago) nor a recording (.xdf).");
    } else if (Folders.modified(file).plus(OPEN_FOR).isAfter(people.clock().instant())
        && !isFinished(file)) {
      throw PersonException.conflict(
          "%s may still be recorded to. Switch the recording off, or try again in %d minutes."
              .formatted(Folders.name(file), OPEN_FOR.toMinutes()));
    }
  }

  /** The model goes last, so that after a crash the assignment can be repeated. */
  private static Path takeModel(Path model, PersonFolder folder, boolean move) {
    Path target = place(folder, PersonFolder.MODELS, model);
    if (move) {
      String prefix = ModelFile.fingerprint(model).substring(0, FINGERPRINT_DIGITS);
      Path checkpoints = model.resolveSibling("..").normalize().resolve(PersonFolder.CHECKPOINTS);
      for (Path checkpoint : Folders.list(checkpoints, PersonFolder.CHECKPOINT_EXTENSION)) {
        if (Folders.name(checkpoint).startsWith(prefix)) {
          take(checkpoint, place(folder, PersonFolder.CHECKPOINTS, checkpoint), true);
        }
      }
      Path report = model.resolveSibling(Folders.stem(model) + ".html");
      if (Files.exists(report)) {
        take(report, target.resolveSibling(Folders.stem(target) + ".html"), true);
      }
    }
    take(model, target, move);
    return target;
  }

  private static Path place(PersonFolder folder, String part, Path file) {
    String stem = Folders.stem(file);
    return Folders.unused(
        Folders.create(folder.root().resolve(part)),
        stem,
        Folders.name(file).substring(stem.length()));
  }

  private static void take(Path file, Path target, boolean move) {
    if (move) {
      Folders.move(file, target);
    } else {
      AtomicFile.write(target, out -> Files.copy(file, out));
      target.toFile().setLastModified(file.toFile().lastModified());
    }
  }

  private static boolean isModel(Path file) {
    return Folders.name(file).endsWith(PersonFolder.MODEL_EXTENSION);
  }

  /** XDF ends with a footer for each stream, which gives its count of samples. */
  private static boolean isFinished(Path recording) {
    try (InputStream in = Files.newInputStream(recording)) {
      in.skipNBytes(Math.max(0, Files.size(recording) - FOOTER_BYTES));
      return new String(in.readNBytes(FOOTER_BYTES), StandardCharsets.ISO_8859_1)
          .contains("<sample_count>");
    } catch (IOException e) {
      throw Folders.failure("read", recording, e);
    }
  }

  private static Path real(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException e) {
      throw Folders.failure("read", file, e);
    }
  }
}
