package org.imagobci.server.people;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The people of one data folder, which other processes may share. Any thread may call it, and every
 * method may block. Nothing is written until there is a person.
 */
public final class People implements AutoCloseable {
  /** No ID begins so. Such a folder holds a person on their way in or out. */
  private static final String TRANSIT = ".transit-";

  /** A folder that no other process touches until it is closed, which removes what is left. */
  record Transit(Path folder, LockFile.Claim claim) implements AutoCloseable {
    @Override
    public void close() {
      try (claim) {
        Folders.erase(folder);
      }
    }
  }

  private final Path data;
  private final Path root;
  private final Clock clock;
  private final Roster roster;
  private final Map<String, String> stations = new ConcurrentHashMap<>();
  private volatile Consumer<String> onLeaving = id -> {};
  private @Nullable LockFile lock;

  public People(Path data, Clock clock) {
    this.data = data;
    this.clock = clock;
    root = data.resolve("people");
    roster = new Roster(root, stations::get);
  }

  /** Claims a person for a station until the visit is closed. A new ID creates the person. */
  public Visit checkIn(String id, String station) {
    PersonId.check(id);
    return lock()
        .editing(
            () -> {
              PersonFolder folder = find(id).orElseGet(() -> create(blank(id)));
              folder.read();
              LockFile.Claim claim =
                  claim(folder.id(), "Choose someone else or nobody there first.");
              try {
                folder.sweepDrafts();
                Visit visit = new Visit(this, folder, station, claim);
                stations.put(folder.id(), station);
                roster.moved(folder.id());
                return visit;
              } catch (RuntimeException e) {
                claim.close();
                throw e;
              }
            });
  }

  /** Creates a person, as {@code details} makes them from a blank one. */
  public Person add(String id, UnaryOperator<Person> details) {
    Person person = details.apply(blank(PersonId.check(id)));
    return lock()
        .editing(
            () -> {
              requireFree(id);
              return create(person).read();
            });
  }

  public Person edit(String id, UnaryOperator<Person> change) {
    folder(id);
    return lock().editing(() -> rewrite(folder(id), change));
  }

  /** Removes all of a person, who must be at no station. */
  public void delete(String id) {
    sweepTransits();
    PersonFolder folder = folder(id);
    if (Files.isSymbolicLink(folder.root())) {
      throw PersonException.conflict(
          folder.root() + " is a link. Delete the folder that it points to, and then the link.");
    }
    try (Transit transit = transit()) {
      lock()
          .editing(
              () -> {
                claim(folder.id(), "End their session first.").close();
                Folders.move(folder.root(), transit.folder());
                return changed(folder.id());
              });
    }
  }

  /** Everyone as JSON, last seen first. The nodes are shared, and must not be changed. */
  public List<ObjectNode> list() {
    return entries().stream().map(Roster.Entry::json).toList();
  }

  @Override
  public synchronized void close() {
    if (lock != null) {
      lock.close();
      lock = null;
    }
  }

  Path data() {
    return data;
  }

  Clock clock() {
    return clock;
  }

  Roster roster() {
    return roster;
  }

  List<Roster.Entry> entries() {
    return Files.isDirectory(root) ? roster.entries(lock().changes()) : List.of();
  }

  PersonFolder folder(String id) {
    return find(PersonId.check(id)).orElseThrow(() -> PersonException.unknown(id, root));
  }

  /** Changes a person unless they are at a station, where they cannot arrive meanwhile. */
  Optional<Person> editIfAway(String id, UnaryOperator<Person> change) {
    return lock()
        .editing(
            () -> {
              try (LockFile.Claim claim = lock().claim(id)) {
                return claim == null ? Optional.empty() : Optional.of(rewrite(folder(id), change));
              }
            });
  }

  boolean isAway(String id) {
    return editIfAway(id, person -> person).isPresent();
  }

  /** Takes in a whole folder as a new person. */
  void admit(Transit transit, String id) {
    lock()
        .editing(
            () -> {
              requireFree(id);
              Folders.move(transit.folder(), root.resolve(id));
              return changed(id);
            });
  }

  void requireFree(String id) {
    Optional<PersonFolder> taken = find(PersonId.check(id));
    if (taken.isPresent()) {
      throw PersonException.conflict(
          "There is a person '" + taken.get().id() + "' already. Choose another ID.");
    }
  }

  /** Its folder does not exist yet. */
  Transit transit() {
    String name = TRANSIT + UUID.randomUUID();
    return new Transit(root.resolve(name), Objects.requireNonNull(lock().claim(name)));
  }

  /** Tells the list that a person has another session. */
  void sessionAdded(String id) {
    lock().editing(() -> changed(id));
  }

  void onLeaving(Consumer<String> listener) {
    onLeaving = listener;
  }

  void checkOut(String id, LockFile.Claim claim) {
    stations.remove(id);
    claim.close();
    roster.moved(id);
    onLeaving.accept(id);
  }

  private Person blank(String id) {
    return Person.blank(id, clock.instant());
  }

  private Optional<PersonFolder> find(String id) {
    return Folders.list(root).stream()
        .filter(path -> Folders.name(path).equalsIgnoreCase(id) && Files.isDirectory(path))
        .min(Comparator.comparing(path -> !Folders.name(path).equals(id)))
        .map(PersonFolder::new);
  }

  private PersonFolder create(Person person) {
    PersonFolder folder = new PersonFolder(Folders.create(root.resolve(person.id())));
    folder.write(person);
    changed(person.id());
    return folder;
  }

  private Person rewrite(PersonFolder folder, UnaryOperator<Person> change) {
    Person before = folder.read();
    Person after = change.apply(before);
    if (!after.equals(before)) {
      folder.write(after);
      changed(folder.id());
    }
    return after;
  }

  private long changed(String id) {
    long changes = lock().changed();
    roster.changed(id, changes);
    return changes;
  }

  private LockFile.Claim claim(String id, String advice) {
    LockFile.Claim claim = lock().claim(id);
    if (claim == null) {
      String station = stations.get(id);
      String place =
          station == null ? "a station of another running Imago" : "the station '" + station + "'";
      throw PersonException.conflict(id + " is at " + place + ". " + advice);
    }
    return claim;
  }

  private synchronized LockFile lock() {
    if (lock == null) {
      lock = LockFile.open(root);
    }
    return lock;
  }

  /** Finishes the deletions, and drops the imports, that a killed process left. */
  void sweepTransits() {
    for (Path folder : Folders.list(root)) {
      String name = Folders.name(folder);
      LockFile.Claim claim = name.startsWith(TRANSIT) ? lock().claim(name) : null;
      if (claim != null) {
        new Transit(folder, claim).close();
      }
    }
  }
}
