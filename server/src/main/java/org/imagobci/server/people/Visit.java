package org.imagobci.server.people;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;

/**
 * A station's exclusive hold on a person, from the start of a session until all of it is on disk.
 * Every method but {@link #id} and {@link #folder} blocks.
 */
public final class Visit implements AutoCloseable {
  private final People people;
  private final PersonFolder folder;
  private final String station;
  private final LockFile.Claim claim;
  private final Path sessionFile;
  private boolean closed;

  Visit(People people, PersonFolder folder, String station, LockFile.Claim claim) {
    this.people = people;
    this.folder = folder;
    this.station = station;
    this.claim = claim;
    sessionFile = folder.newSession(people.clock().instant());
  }

  /** The ID as it was first spelt. */
  public String id() {
    return folder.id();
  }

  public Person person() {
    return folder.read();
  }

  /** Where the session's models, checkpoints and recordings go. */
  public Path folder() {
    return folder.root();
  }

  /** The file of the person's current model. */
  public Optional<Path> model() {
    return folder.model(person().model());
  }

  /** Makes a model the current one, and returns its file. One from elsewhere is copied in. */
  public synchronized Path use(Path model, AdaptMode mode) {
    requireOpen();
    Path kept = keep(model);
    people.edit(id(), person -> person.withModel(Folders.stem(kept), mode.word()));
    return kept;
  }

  public synchronized void exercise(Exercise exercise) {
    requireOpen();
    people.edit(id(), person -> person.withExercise(exercise));
  }

  /** Frees the person for other stations, and for their refit. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      people.checkOut(id(), claim);
    }
  }

  String station() {
    return station;
  }

  synchronized void save(SessionScore score) {
    requireOpen();
    boolean first = !Files.exists(sessionFile);
    Folders.create(folder.root().resolve(PersonFolder.SESSIONS));
    score.write(sessionFile);
    if (first) {
      people.sessionAdded(id());
    }
  }

  private Path keep(Path model) {
    try {
      Path models = Folders.create(folder.models());
      if (Files.isSameFile(models, model.toAbsolutePath().resolve("..").normalize())) {
        return model;
      }
      for (Path own : Folders.list(models, PersonFolder.MODEL_EXTENSION)) {
        if (Files.mismatch(own, model) < 0) {
          return own;
        }
      }
      String stem = PersonId.isValid(Folders.stem(model)) ? Folders.stem(model) : "model";
      Path copy = Folders.unused(models, stem, PersonFolder.MODEL_EXTENSION);
      AtomicFile.write(copy, out -> Files.copy(model, out));
      return copy;
    } catch (IOException e) {
      throw Folders.failure("read", model, e);
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new ImagoException("The session of " + id() + " has ended.");
    }
  }
}
