package org.imagobci.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** People and their sessions as tables for a terminal. */
final class PeopleText {
  private PeopleText() {}

  static String list(List<? extends JsonNode> people) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("ID", "Side", "Sessions", "Last session", "Note"));
    for (JsonNode person : people) {
      rows.add(
          List.of(
              person.path("id").asText(),
              person.path("affected_side").asText("-"),
              person.path("session_count").asText(),
              person.hasNonNull("last_session")
                  ? LocalDate.ofInstant(
                          Instant.parse(person.path("last_session").asText()),
                          ZoneId.systemDefault())
                      .toString()
                  : "-",
              person.path("note").asText().replaceAll("\\s+", " ")));
    }
    return table(rows);
  }

  static String sessions(JsonNode person) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Started", "Hits", "Wrong", "Missed", "Rest commands", "Minutes", "Control"));
    List<String> lines = new ArrayList<>();
    person.path("warnings").forEach(warning -> lines.add(warning.asText()));
    String verdict = person.path("id").asText() + " has no sessions yet.";
    for (JsonNode session : person.path("sessions")) {
      rows.add(
          List.of(
              session.path("started").asText().substring(0, 16).replace('T', ' '),
              session.path("hits") + " of " + session.path("trials"),
              session.path("wrong").asText(),
              session.path("misses").asText(),
              session.path("rest_commands") + " of " + session.path("rest_trials"),
              String.format(Locale.ROOT, "%.1f", session.path("practice_minutes").asDouble()),
              session.path("control").asText()));
      verdict = "Last session: " + session.path("verdict").asText();
    }
    if (rows.size() > 1) {
      lines.add(table(rows) + "\n");
    }
    lines.add(verdict);
    if (person.hasNonNull("last_refit")) {
      lines.add("Last refit: " + person.at("/last_refit/text").asText());
    }
    return String.join("\n", lines);
  }

  private static String table(List<List<String>> rows) {
    String format =
        IntStream.range(0, rows.get(0).size())
            .map(
                column ->
                    rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow())
            .mapToObj(width -> "%-" + width + "s")
            .collect(Collectors.joining("  "));
    return rows.stream()
        .map(row -> format.formatted(row.toArray()).stripTrailing())
        .collect(Collectors.joining("\n"));
  }
}
