package org.imagobci.server.people;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of one person. A name from outside is looked up among them, never made a path. */
record PersonFolder(Path root) {
  static final String PERSON = "person.json";
  static final String SESSIONS = "sessions";
  static final String MODELS = "models";
  static final String CHECKPOINTS = "checkpoints";
  static final String RECORDINGS = "recordings";
  static final String MODEL_EXTENSION = ".imago";
  static final String RECORDING_EXTENSION = ".xdf";
  static final String CHECKPOINT_EXTENSION = ".checkpoint";

  private static final DateTimeFormatter SESSION_NAME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z.json'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  String id() {
    return Folders.name(root);
  }

  /** A folder without the file, as a process killed while creating it leaves, is a blank person. */
  Person read() {
    Path file = root.resolve(PERSON);
    return Files.exists(file) ? PeopleJson.read(file, Person.class).withId(id()) : blank();
  }

  Person blank() {
    return Person.blank(id(), Instant.EPOCH);
  }

  void write(Person person) {
    PeopleJson.write(root.resolve(PERSON), person);
  }

  Path models() {
    return root.resolve(MODELS);
  }

  Optional<Path> model(@Nullable String name) {
    return Folders.list(models(), MODEL_EXTENSION).stream()
        .filter(file -> Folders.stem(file).equals(name))
        .findFirst();
  }

  /** The oldest first. */
  List<Path> recordings() {
    return Folders.list(root.resolve(RECORDINGS), RECORDING_EXTENSION).stream()
        .sorted(Comparator.comparing(Folders::modified))
        .toList();
  }

  /** The sessions' files by the time at which each began. It reads none of them. */
  NavigableMap<Instant, Path> sessions() {
    NavigableMap<Instant, Path> files = new TreeMap<>();
    for (Path file : Folders.list(root.resolve(SESSIONS), ".json")) {
      sessionStart(Folders.name(file)).ifPresent(start -> files.put(start, file));
    }
    return files;
  }

  Path newSession(Instant start) {
    Path file = root.resolve(SESSIONS).resolve(SESSION_NAME.format(start));
    return Files.exists(file) ? newSession(start.plusMillis(1)) : file;
  }

  /** Removes the half-written files that a killed process left. */
  void sweepDrafts() {
    Stream.of("", SESSIONS, MODELS, CHECKPOINTS)
        .flatMap(part -> Folders.list(root.resolve(part)).stream())
        .filter(file -> Folders.name(file).endsWith(".part"))
        .forEach(draft -> draft.toFile().delete());
  }

  private static Optional<Instant> sessionStart(String fileName) {
    try {
      return Optional.of(SESSION_NAME.parse(fileName, Instant::from));
    } catch (DateTimeParseException other) {
      return Optional.empty();
    }
  }
}
