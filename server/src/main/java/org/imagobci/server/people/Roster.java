package org.imagobci.server.people;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The list of people, kept in memory. A change made here rereads one person; only a change by
 * another process, or a folder copied in by hand, rereads them all.
 */
final class Roster {
  private static final Logger LOG = LoggerFactory.getLogger(Roster.class);

  /**
   * One person in the list.
   *
   * @param lastSeen when their last session began, or else when they were created
   */
  record Entry(String id, String note, String lastSeen, ObjectNode json, String text) {}

  private final Path root;
  private final Function<String, @Nullable String> stationOf;
  private final Map<String, Entry> entries = new HashMap<>();
  private final Set<String> stale = new HashSet<>();
  private @Nullable List<Entry> sorted;
  private long knownChanges = -1;
  private Instant knownTime = Instant.MIN;
  private long peopleRead;

  Roster(Path root, Function<String, @Nullable String> stationOf) {
    this.root = root;
    this.stationOf = stationOf;
  }

  /** The same list, last seen first, until something changes. */
  synchronized List<Entry> entries(long changes) {
    Instant time = Folders.modified(root);
    if (changes != knownChanges || !time.equals(knownTime)) {
      List<String> ids = ids();
      entries.keySet().retainAll(Set.copyOf(ids));
      ids.stream()
          .filter(id -> changes != knownChanges || !entries.containsKey(id))
          .forEach(stale::add);
      knownChanges = changes;
      knownTime = time;
      sorted = null;
    }
    if (sorted == null) {
      stale.forEach(this::reread);
      stale.clear();
      Comparator<Entry> latest = Comparator.comparing(Entry::lastSeen, Comparator.reverseOrder());
      sorted = entries.values().stream().sorted(latest.thenComparing(Entry::id)).toList();
    }
    return sorted;
  }

  /** Notes this process's change to one person, which brought the count to this number. */
  synchronized void changed(String id, long changes) {
    moved(id);
    if (knownChanges >= 0 && changes == knownChanges + 1) {
      knownChanges = changes;
    }
  }

  /** Notes that a person has come to a station or left it. */
  synchronized void moved(String id) {
    stale.add(id);
    sorted = null;
  }

  /** How often a person's file has been read for the list. */
  synchronized long peopleRead() {
    return peopleRead;
  }

  /** The person as the list and the routes show them. */
  ObjectNode describe(Person person, NavigableMap<Instant, Path> sessions) {
    return PeopleJson.tree(person)
        .put("station", stationOf.apply(person.id()))
        .put("session_count", sessions.size())
        .put("last_session", sessions.isEmpty() ? null : sessions.lastKey().toString());
  }

  private List<String> ids() {
    return Folders.list(root).stream().map(Folders::name).filter(PersonId::isValid).toList();
  }

  private void reread(String id) {
    PersonFolder folder = new PersonFolder(root.resolve(id));
    if (!Files.isDirectory(folder.root())) {
      entries.remove(id);
      return;
    }
    peopleRead++;
    Person person = folder.blank();
    NavigableMap<Instant, Path> sessions = new TreeMap<>();
    try {
      sessions = folder.sessions();
      person = folder.read();
    } catch (ImagoException e) {
      // They stay in the list, where they can be exported or deleted.
      LOG.warn("{}", e.getMessage());
    }
    ObjectNode json = describe(person, sessions);
    String lastSeen = sessions.isEmpty() ? person.created() : sessions.lastKey().toString();
    entries.put(id, new Entry(id, person.note(), lastSeen, json, json.toString()));
  }
}
