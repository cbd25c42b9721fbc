package org.imagobci.server.people;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.imagobci.calibration.report.Html;

/** A person's progress as one page without scripts. The console shows its {@code main} element. */
final class ProgressReport {
  private static final int WIDE = 860;
  private static final int NARROW = 410;
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm", Locale.ENGLISH);
  private static final String STYLE =
      resource("/web/page/base.css") + resource("/web/people/progress.css");
  private static final Map<String, String> TONES = Map.of("yes", "good", "no", "warn");

  private final JsonNode person;
  private final List<JsonNode> sessions;

  private ProgressReport(JsonNode person) {
    this.person = person;
    sessions = person.path("sessions").valueStream().toList();
  }

  /** Takes the JSON of a {@link PersonHistory}. */
  static String of(JsonNode person) {
    return new ProgressReport(person).page().markup();
  }

  private Html page() {
    String id = person.path("id").asText();
    List<Html> cards = new ArrayList<>();
    cards.add(
        Html.each("<p class=\"problem whole\">%s</p>", PeopleJson.texts(person.path("warnings"))));
    if (sessions.isEmpty()) {
      cards.add(
          Html.of(
              "<section class=\"whole\"><h2>No sessions yet</h2><p class=\"soft\">Choose %s in the"
                  + " console and play. Each session then appears here.</p></section>",
              id));
    } else {
      cards.add(overview());
      cards.add(controlChart());
      cards.addAll(timeCharts());
      List.of("left", "right").forEach(hand -> cards.addAll(rhythmCharts(hand)));
      cards.add(table());
    }
    if (person.hasNonNull("last_refit")) {
      cards.add(
          Html.of(
              "<section class=\"whole\"><h2>The model</h2><p class=\"soft\">%s</p></section>",
              person.at("/last_refit/text").asText()));
    }
    return Html.of(
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>Progress of %s</title><style>%s</style></head>
        <body><main class="progress"><header class="whole"><h1>Progress of %s</h1>
        <p class="soft">%s</p><p class="note">%s</p></header>%s</main></body></html>
        """,
        id, new Html(STYLE), id, facts(), person.path("note").asText(), Html.join(cards));
  }

  private String facts() {
    String side = person.path("affected_side").asText("");
    String text =
        side.isEmpty() ? "No affected side is noted" : "The " + side + " side is affected";
    if (sessions.isEmpty()) {
      return text;
    }
    String first = DAY.format(started(sessions.get(0)));
    String last = DAY.format(started(sessions.get(sessions.size() - 1)));
    return text + " \u00b7 " + (first.equals(last) ? first : first + " to " + last);
  }

  private Html overview() {
    int latest = sessions.size() - 1;
    while (latest > 0 && sessions.get(latest).path("trials").asInt() == 0) {
      latest--;
    }
    JsonNode session = sessions.get(latest);
    return Html.of(
        """
        <section class="whole overview" data-tone="%s"><div><h2>Session %d, %s</h2><p>%s</p></div>
        <dl><div><dt>Sessions</dt><dd>%d</dd></div><div><dt>Trials</dt><dd>%.0f</dd></div>
        <div><dt>Minutes</dt><dd>%.0f</dd></div></dl></section>""",
        tone(session),
        latest + 1,
        DAY.format(started(session)),
        session.path("verdict").asText(),
        sessions.size(),
        Arrays.stream(values("/trials")).sum(),
        Arrays.stream(values("/practice_minutes")).sum());
  }

  private Html controlChart() {
    // With one movement, chance is the rate of commands in rest trials.
    boolean apart = !Arrays.equals(values("/chance"), values("/rest_rate"));
    SessionChart chart = chart(WIDE, 0, 1, "%");
    addRate(chart, "first", "Hits", "/hit_rate");
    addRate(
        chart,
        "second",
        apart ? "Commands in rest trials" : "Chance: commands in rest trials",
        "/rest_rate");
    if (apart) {
      chart.line("chance", "Chance", values("/chance"));
    }
    return chart.card(
        "whole",
        "Control",
        "Hits should stand clear of chance, which is what someone without control would get."
            + " Bars are 95% confidence intervals.");
  }

  private void addRate(SessionChart chart, String style, String name, String rate) {
    chart.line(
        style, name, values(rate), values(rate + "_interval/0"), values(rate + "_interval/1"));
  }

  private List<Html> timeCharts() {
    return List.of(
        chart(NARROW, 0, 4, " s")
            .line("first", "Time", values("/time_to_command_s"))
            .card("half", "Time to command", "The median time from the cue to a hit."),
        chart(NARROW, 0, 5, "")
            .line("first", "Minutes", values("/practice_minutes"))
            .card(
                "half",
                "Minutes of practice",
                "Trials and the pauses between them, without breaks."));
  }

  private List<Html> rhythmCharts(String hand) {
    String opposite = hand.equals("left") ? "right" : "left";
    List<Html> cards = new ArrayList<>();
    SessionChart laterality = chart(WIDE, -1, 1, "");
    for (String band : List.of("mu", "beta")) {
      Function<String, double[]> of =
          field -> values(session -> PowerFall.in(session, hand).path(band).path(field));
      cards.add(
          chart(NARROW, 0, 0.5, "%")
              .line("first", "Opposite hemisphere (" + opposite + ")", of.apply(opposite))
              .line("second", "Same side (" + hand + ")", of.apply(hand))
              .card(
                  "half",
                  "Fall of " + band + " power, " + hand + " hand",
                  (band.equals("mu") ? "8 to 13" : "13 to 30")
                      + " Hz, against rest. Effort makes it fall."));
      laterality.line(
          band.equals("mu") ? "first" : "second",
          band.equals("mu") ? "Mu" : "Beta",
          of.apply("laterality"));
    }
    cards.add(
        laterality.card(
            "whole",
            "Laterality, " + hand + " hand",
            "Above 0, the power falls more over the hemisphere opposite the hand. It means little where both falls are small."));
    return cards;
  }

  private Html table() {
    List<Html> rows = new ArrayList<>();
    for (int i = sessions.size() - 1; i >= 0; i--) {
      rows.add(row(i + 1, sessions.get(i)));
    }
    List<String> heads =
        List.of(
            "No.",
            "Date",
            "Exercise",
            "Hits",
            "Wrong",
            "Missed",
            "Rest commands",
            "Control",
            "Minutes",
            "Bad signal");
    return Html.of(
        "<section class=\"whole sessions\"><h2>Sessions</h2><table><thead><tr>%s</tr></thead><tbody>%s</tbody></table></section>",
        Html.each("<th scope=\"col\">%s</th>", heads), Html.join(rows));
  }

  private static Html row(int number, JsonNode session) {
    JsonNode calibration = session.path("calibration");
    String calibrated =
        calibration.isObject()
            ? "calibrated at "
                + (calibration.path("above_chance").asBoolean()
                    ? percent(calibration.path("accuracy"))
                    : "chance")
            : "";
    String control = session.path("control").asText();
    return Html.of(
        "<tr><td>%d</td><td>%s <small>%s</small></td><td class=\"words\">%s <small>%s</small></td><td>%s</td>"
            + "<td>%d</td><td>%d</td><td>%s</td><td data-tone=\"%s\">%s</td><td>%.1f</td><td>%s</td></tr>",
        number,
        DAY.format(started(session)),
        TIME.format(started(session)),
        exercise(session),
        calibrated,
        share(session.path("hits"), session.path("trials")),
        session.path("wrong").asInt(),
        session.path("misses").asInt(),
        share(session.path("rest_commands"), session.path("rest_trials")),
        tone(session),
        control.equals("no") ? "not yet" : control,
        session.path("practice_minutes").asDouble(),
        percent(session.path("bad_signal_share")));
  }

  private SessionChart chart(int width, double from, double to, String unit) {
    return new SessionChart(width, sessions.size(), from, to, unit);
  }

  private double[] values(String pointer) {
    return values(session -> session.at(pointer));
  }

  private double[] values(UnaryOperator<JsonNode> field) {
    return sessions.stream()
        .map(field)
        .mapToDouble(value -> value.isNumber() ? value.asDouble() : Double.NaN)
        .toArray();
  }

  /** The movements, as in "right hand" or "left, right". */
  private static String exercise(JsonNode session) {
    List<String> classes = PeopleJson.texts(session.path("classes"));
    String text =
        classes.stream()
            .filter(name -> !name.equals(Exercise.REST))
            .collect(Collectors.joining(", "));
    return text.equals("left") || text.equals("right") ? text + " hand" : text;
  }

  private static String share(JsonNode count, JsonNode of) {
    return of.asInt() == 0 ? "\u2013" : count.asInt() + " of " + of.asInt();
  }

  private static String percent(JsonNode share) {
    return share.isNumber() ? Html.percent(share.asDouble()) : "\u2013";
  }

  private static String tone(JsonNode session) {
    return TONES.getOrDefault(session.path("control").asText(), "plain");
  }

  private static OffsetDateTime started(JsonNode session) {
    return OffsetDateTime.parse(session.path("started").asText());
  }

  private static String resource(String name) {
    try (InputStream in = ProgressReport.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
