package org.imagobci.server.people;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/** Answers the requests below {@code /v1/people}, which only the full token may make. */
public final class PeopleRoutes {
  /** No ID begins with an underscore, so these hide nobody. */
  public static final String IMPORT = "_import";

  private static final String UNASSIGNED = "_unassigned";
  private static final String JSON = "application/json";
  private static final int LONGEST_BODY = 1 << 20;

  /**
   * A reply, whose body may be far larger than memory and blocks as it is written.
   *
   * @param fileName what to save it as, in characters that are safe in a header; null to show it
   * @param length in bytes, or -1 if that is not known beforehand
   */
  public record Answer(
      int status,
      String contentType,
      @Nullable String fileName,
      long length,
      AtomicFile.Content body) {
    /** A recording that is still growing is sent as far as it has come. */
    public static Answer ofRecording(Path file, String name) {
      long length = file.toFile().length();
      return new Answer(
          200,
          "application/octet-stream",
          name.replaceAll("[^\\w.-]", "_"),
          length,
          out -> {
            try (InputStream in = Files.newInputStream(file)) {
              IOUtils.copyLarge(in, out, 0, length);
            }
          });
    }
  }

  private record Listing(List<Roster.Entry> entries, Answer answer) {}

  private final People people;
  private final Assignment assignment;
  private volatile @Nullable Listing listing;

  public PeopleRoutes(People people) {
    this.people = people;
    assignment = new Assignment(people);
  }

  /**
   * It blocks. A refusal is an answer too.
   *
   * @param path the decoded segments below {@code /v1/people}
   */
  public Answer answer(
      String method, List<String> path, Map<String, String> query, InputStream body) {
    try {
      Map<String, Supplier<Answer>> methods = route(path, query, body);
      Supplier<Answer> action = methods.get(method.equals("HEAD") ? "GET" : method);
      if (action != null) {
        return action.get();
      }
      return methods.isEmpty()
          ? error(404, "There is nothing at this address.")
          : error(
              405,
              "This address takes "
                  + String.join(", ", new TreeSet<>(methods.keySet()))
                  + ", not "
                  + method
                  + ".");
    } catch (PersonException e) {
      return error(e.isUnknown() ? 404 : 409, String.valueOf(e.getMessage()));
    } catch (ImagoException e) {
      return error(400, String.valueOf(e.getMessage()));
    }
  }

  private Map<String, Supplier<Answer>> route(
      List<String> path, Map<String, String> query, InputStream body) {
    if (path.isEmpty()) {
      return Map.of("GET", () -> list(query), "POST", () -> add(object(body)));
    }
    if (path.equals(List.of(IMPORT))) {
      return Map.of(
          "POST", () -> person(201, PersonZip.importStream(people, body, query.get("as"))));
    }
    if (path.equals(List.of(UNASSIGNED))) {
      return Map.of("GET", this::unassigned);
    }
    String id = path.get(0);
    if (path.size() == 3 && path.get(1).equals(PersonFolder.RECORDINGS)) {
      return Map.of("GET", () -> recording(id, path.get(2)));
    }
    return switch (String.join("/", path.subList(1, path.size()))) {
      case "" ->
          Map.of(
              "GET", () -> json(200, PersonHistory.of(people, id).json()),
              "PATCH", () -> person(200, people.edit(id, details(object(body)))),
              "DELETE", () -> delete(id));
      case "export" -> Map.of("GET", () -> export(id));
      case "report" ->
          Map.of(
              "GET",
              () ->
                  text(
                      200,
                      "text/html; charset=utf-8",
                      null,
                      PersonHistory.of(people, id).report()));
      case "sessions.csv" ->
          Map.of(
              "GET",
              () ->
                  text(
                      200,
                      "text/csv; charset=utf-8",
                      id + "-sessions.csv",
                      PersonHistory.of(people, id).csv()));
      case "assign" -> Map.of("POST", () -> assign(id, object(body)));
      default -> Map.of();
    };
  }

  private Answer list(Map<String, String> query) {
    List<Roster.Entry> entries = people.entries();
    if (query.containsKey("q") || query.containsKey("limit")) {
      String limit = query.getOrDefault("limit", "999999999");
      if (!limit.matches("\\d{1,9}")) {
        throw new ImagoException("'limit' must be a whole number; found '" + limit + "'.");
      }
      String wanted = query.getOrDefault("q", "").toLowerCase(Locale.ROOT);
      return array(
          entries.stream()
              .filter(
                  entry ->
                      (entry.id() + "\n" + entry.note()).toLowerCase(Locale.ROOT).contains(wanted))
              .limit(Integer.parseInt(limit)));
    }
    Listing known = listing;
    if (known == null || known.entries != entries) {
      known = new Listing(entries, array(entries.stream()));
      listing = known;
    }
    return known.answer;
  }

  private Answer add(JsonNode fields) {
    return person(
        201, people.add(Objects.requireNonNullElse(textOrNull(fields, "id"), ""), details(fields)));
  }

  private Answer delete(String id) {
    people.delete(id);
    return json(200, PeopleJson.MAPPER.createObjectNode().put("deleted", id));
  }

  private Answer export(String id) {
    return new Answer(200, "application/zip", id + ".zip", -1, PersonZip.export(people, id));
  }

  private Answer recording(String id, String name) {
    PersonFolder folder = people.folder(id);
    for (Path file : folder.recordings()) {
      if (Folders.name(file).equals(name)) {
        return Answer.ofRecording(file, folder.id() + "-" + name);
      }
    }
    return error(404, folder.id() + " has no recording '" + name + "'.");
  }

  private Answer unassigned() {
    ArrayNode files = PeopleJson.MAPPER.createArrayNode();
    assignment.unassigned().forEach((name, file) -> files.add(Folders.describe(name, file)));
    return json(200, files);
  }

  private Answer assign(String id, JsonNode fields) {
    Map<String, Path> known = assignment.unassigned();
    List<Path> files = new ArrayList<>();
    for (String name : PeopleJson.texts(fields.path("files"))) {
      Path file = known.get(name);
      if (file == null) {
        return error(404, "No station has the file '" + name + "'. It may be assigned already.");
      }
      files.add(file);
    }
    if (files.isEmpty()) {
      throw new ImagoException("'files' must list names from /v1/people/" + UNASSIGNED + ".");
    }
    return person(200, assignment.assign(id, files));
  }

  /** Sets the fields that are given, and leaves the others. */
  private static UnaryOperator<Person> details(JsonNode fields) {
    return before -> {
      Person person = before;
      if (fields.has("affected_side")) {
        person = person.withAffectedSide(textOrNull(fields, "affected_side"));
      }
      if (fields.has("note")) {
        person = person.withNote(Objects.requireNonNullElse(textOrNull(fields, "note"), ""));
      }
      if (fields.has("refit_decoder")) {
        person = person.withRefitDecoder(textOrNull(fields, "refit_decoder"));
      }
      return fields.has("exercise")
          ? person.withExercise(exercise(fields.path("exercise")))
          : person;
    };
  }

  private static Exercise exercise(JsonNode fields) {
    List<String> classes = PeopleJson.texts(fields.path("classes"));
    if (Set.copyOf(classes).size() < Math.max(2, classes.size())
        || classes.toString().length() > 500) {
      throw new ImagoException(
          "'exercise' needs two or more classes, as in {\"classes\":[\"rest\",\"right\"],\"attempted\":false}.");
    }
    return new Exercise(classes, fields.path("attempted").asBoolean());
  }

  private static @Nullable String textOrNull(JsonNode fields, String name) {
    if (fields.hasNonNull(name) && !fields.path(name).isTextual()) {
      throw new ImagoException("'" + name + "' must be text or null.");
    }
    return fields.path(name).textValue();
  }

  private static JsonNode object(InputStream body) {
    try {
      if (PeopleJson.MAPPER.readTree(body.readNBytes(LONGEST_BODY)) instanceof ObjectNode fields) {
        return fields;
      }
      throw new ImagoException("The body is not a JSON object.");
    } catch (IOException e) {
      throw new ImagoException("The body is not valid JSON. Expected one object in UTF-8.", e);
    }
  }

  private Answer person(int status, Person person) {
    return json(status, people.roster().describe(person, people.folder(person.id()).sessions()));
  }

  private static Answer array(Stream<Roster.Entry> entries) {
    return text(
        200,
        JSON,
        null,
        entries.map(Roster.Entry::text).collect(Collectors.joining(",", "[", "]")));
  }

  private static Answer error(int status, String message) {
    return json(
        status, PeopleJson.MAPPER.createObjectNode().put("type", "error").put("message", message));
  }

  private static Answer json(int status, JsonNode value) {
    return text(status, JSON, null, value.toString());
  }

  private static Answer text(int status, String type, @Nullable String fileName, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return new Answer(status, type, fileName, bytes.length, out -> out.write(bytes));
  }
}
