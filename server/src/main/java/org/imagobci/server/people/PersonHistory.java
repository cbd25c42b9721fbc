package org.imagobci.server.people;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.NavigableMap;
import org.imagobci.core.ImagoException;

/** One person with all their sessions, as JSON, as CSV and as a report. It reads nobody else. */
public final class PersonHistory {
  private final ObjectNode json;

  private PersonHistory(ObjectNode json) {
    this.json = json;
  }

  /** A session whose file is damaged is left out, with a warning. */
  public static PersonHistory of(People people, String id) {
    PersonFolder folder = people.folder(id);
    NavigableMap<Instant, Path> files = folder.sessions();
    ObjectNode json = people.roster().describe(folder.read(), files);
    ArrayNode sessions = json.putArray("sessions");
    ArrayNode recordings = json.putArray("recordings");
    ArrayNode warnings = json.putArray("warnings");
    for (Path file : files.values()) {
      try {
        sessions.add(SessionScore.read(file).json());
      } catch (ImagoException e) {
        warnings.add("A session is left out. " + e.getMessage());
      }
    }
    folder.recordings().forEach(file -> recordings.add(Folders.describe(Folders.name(file), file)));
    return new PersonHistory(json);
  }

  public ObjectNode json() {
    return json;
  }

  /** One row for each session. */
  public String csv() {
    return SessionsCsv.of(json);
  }

  /** A page that stands alone, and prints. */
  public String report() {
    return ProgressReport.of(json);
  }
}
