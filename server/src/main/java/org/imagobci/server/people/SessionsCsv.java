package org.imagobci.server.people;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A person's sessions as a table for spreadsheets, in which no text can be taken for a formula. */
final class SessionsCsv {
  /** Tells Excel that the file is UTF-8. */
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  /** Text that a spreadsheet would run, or turn into a number or a date, as with the ID 007. */
  private static final Pattern MISREAD =
      Pattern.compile(
          "(?is)[\\s\\p{Z}]*([=+\\-@\\uFF1D\\uFF0B\\uFF0D\\uFF20].*|[\\d.][\\d.,:/ e+-]*|true|false"
              + "|(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)[ -]?\\d+)|[\\t\\r\\n].*");

  /** Where a spreadsheet splits at semicolons or tabs, a cell would begin here. */
  private static final Pattern INNER_FORMULA =
      Pattern.compile("(?<=[;\\t\\r\\n])(?=[ \"]*[=+\\-@])");

  private static final List<String> SESSION_FIELDS =
      List.of(
          "station",
          "amplifier",
          "model",
          "trials",
          "hits",
          "wrong",
          "misses",
          "rest_trials",
          "rest_commands",
          "hit_rate",
          "rest_rate",
          "chance",
          "control",
          "time_to_command_s",
          "practice_minutes",
          "bad_signal_share");

  private SessionsCsv() {}

  static String of(JsonNode person) {
    Map<String, Function<JsonNode, String>> columns = columns(person);
    StringBuilder text = new StringBuilder(BYTE_ORDER_MARK);
    try (CSVPrinter printer = new CSVPrinter(text, CSVFormat.RFC4180)) {
      printer.printRecord(columns.keySet());
      for (JsonNode session : person.path("sessions")) {
        printer.printRecord(
            columns.values().stream().map(column -> column.apply(session)).toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static Map<String, Function<JsonNode, String>> columns(JsonNode person) {
    Map<String, Function<JsonNode, String>> columns = new LinkedHashMap<>();
    columns.put("person", session -> cell(person.path("id")));
    columns.put("affected_side", session -> cell(person.path("affected_side")));
    columns.put("started", session -> session.path("started").asText());
    columns.put("ended", session -> cell(session.path("ended")));
    columns.put(
        "classes", session -> text(String.join(" ", PeopleJson.texts(session.path("classes")))));
    SESSION_FIELDS.forEach(field -> columns.put(field, session -> cell(session.path(field))));
    for (String rate : List.of("hit_rate", "rest_rate")) {
      columns.put(rate + "_low", session -> cell(session.path(rate + "_interval").path(0)));
      columns.put(rate + "_high", session -> cell(session.path(rate + "_interval").path(1)));
    }
    columns.put("calibration_accuracy", session -> cell(session.at("/calibration/accuracy")));
    for (String hand : List.of("left", "right")) {
      Function<JsonNode, JsonNode> fall = session -> PowerFall.in(session, hand);
      for (String band : List.of("mu", "beta")) {
        String prefix = hand + "_hand_" + band;
        columns.put(
            prefix + "_fall_left", fall.andThen(each -> cell(each.path(band).path("left"))));
        columns.put(
            prefix + "_fall_right", fall.andThen(each -> cell(each.path(band).path("right"))));
        columns.put(
            prefix + "_laterality", fall.andThen(each -> cell(each.path(band).path("laterality"))));
      }
      columns.put(hand + "_hand_against", fall.andThen(each -> cell(each.path("against"))));
    }
    columns.put("note", session -> cell(person.path("note")));
    return columns;
  }

  private static String cell(JsonNode value) {
    if (value.isFloatingPointNumber()) {
      return String.format(Locale.ROOT, "%.4f", value.asDouble());
    }
    return value.isNumber() ? value.asText() : text(value.asText(""));
  }

  private static String text(String text) {
    String inner = INNER_FORMULA.matcher(text).replaceAll("'");
    return MISREAD.matcher(text).matches() ? "'" + inner : inner;
  }
}
