package org.imagobci.server.people;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The routes, the report and the table, without a transport. */
class PeopleRoutesTest {
  private record Got(int status, String fileName, String text) {
    JsonNode json() throws IOException {
      return PeopleJson.MAPPER.readTree(text);
    }
  }

  @TempDir Path data;
  private People people;
  private PeopleRoutes routes;

  @BeforeEach
  void open() {
    people = new People(data, Clinic.CLOCK);
    routes = new PeopleRoutes(people);
    Clinic.play(people, "A", 3, 1);
  }

  @AfterEach
  void close() {
    people.close();
  }

  @Test
  void peopleAreAddedEditedFoundAndDeleted() throws IOException {
    assertEquals(201, send("POST", "", "{'id':'B','affected_side':'left','note':'Ward 3'}").status);
    JsonNode edited = send("PATCH", "b", "{'refit_decoder':'glrsq'}").json();
    assertEquals(
        "left glrsq",
        edited.path("affected_side").asText() + " " + edited.path("refit_decoder").asText());
    assertEquals(List.of("B", "A"), send("GET", "", "").json().findValuesAsText("id"));
    assertEquals(List.of("B"), list(Map.of("q", "ward")));
    assertEquals(List.of("B"), list(Map.of("limit", "1")));
    assertEquals(3, send("GET", "A", "").json().at("/sessions/0/hits").asInt());
    assertEquals(200, send("DELETE", "B", "").status);
    assertEquals(List.of("A"), send("GET", "", "").json().findValuesAsText("id"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "GET | Z | | 404 | no person",
        "GET | .. | | 400 | An ID has",
        "GET | A/recordings/person.json | | 404 | no recording",
        "GET | A/models | | 404 | nothing",
        "PUT | A | | 405 | DELETE, GET, PATCH",
        "POST | | {'id':'a'} | 409 | already",
        "POST | | {'id':'C','affected_side':'up'} | 400 | left, right or none",
        "POST | | [ | 400 | JSON",
        "PATCH | A | {'note':5} | 400 | text",
        "PATCH | A | {'refit_decoder':'best'} | 400 | glrsq",
        "PATCH | A | {'exercise':{'classes':['rest']}} | 400 | two or more",
        "POST | A/assign | {'files':['../x.xdf']} | 404 | No station",
        "POST | _import | text | 400 | no sound export"
      })
  void aRefusalNamesItsCauseAndChangesNothing(
      String method, String path, String body, int status, String words) throws IOException {
    Map<String, String> before = Clinic.contents(data);
    Got got = send(method, path == null ? "" : path, body == null ? "" : body);
    assertEquals(status, got.status);
    assertTrue(got.json().path("message").asText().contains(words), got.text);
    assertEquals(before, Clinic.contents(data));
  }

  @Test
  void aRecordingDownloadsUnderThePersonsId() throws IOException {
    Clinic.write(data.resolve("people/A/recordings/run 1;.xdf"), "signal");
    assertEquals(
        new Got(200, "A-run_1_.xdf", "signal"), send("GET", "a/recordings/run 1;.xdf", ""));
  }

  @Test
  void textStaysTextInTheTableAndTheReport() throws IOException {
    String note = "=1+1;@SUM(A1), \"<script>\" 100%s";
    Clinic.play(people, "007", 1, 1);
    people.edit("007", person -> person.withNote(note));
    String csv = send("GET", "007/sessions.csv", "").text;
    CSVRecord row =
        CSVFormat.RFC4180
            .builder()
            .setHeader()
            .get()
            .parse(new StringReader(csv.substring(1)))
            .getRecords()
            .get(0);
    assertEquals("'007", row.get("person"));
    assertEquals("'=1+1;'@SUM(A1), \"<script>\" 100%s", row.get("note"));
    assertEquals("0.5000", row.get("hit_rate"));
    assertEquals("", row.get("rest_rate"));
    String report = send("GET", "007/report", "").text;
    assertTrue(report.contains("&lt;script&gt;&quot; 100%s") && report.contains("1 of 2"));
    assertFalse(report.contains("<script") || report.contains("NaN"));
  }

  @Test
  void anOldFoldersModelMovesWithWhatItLearnt() throws IOException {
    Recording run =
        SimulatedSession.record(SimulationSettings.of(8, 128), 1, List.of("left", "right"), 1);
    Path station = data.resolve("station-default");
    Path model = Folders.create(station.resolve("models")).resolve("model-1.imago");
    ModelFile.write(
        model, Starter.fit(Prior.builtIn(), List.of("C3", "Cz", "C4"), 128, Starter.rules(null)));
    String checkpoint =
        "checkpoints/" + ModelFile.fingerprint(model).substring(0, 16) + "-supervised.checkpoint";
    for (String name :
        List.of(
            checkpoint,
            "models/model-1.html",
            "checkpoints/other.checkpoint",
            "recordings/open.xdf")) {
      Clinic.write(station.resolve(name), "text");
    }
    Clinic.write(station.resolve("recordings/run.xdf"), run);
    assertEquals(3, send("GET", "_unassigned", "").json().size());

    String files =
        "{'files':['station-default/models/model-1.imago','station-default/recordings/%s.xdf']}";
    assertEquals(409, send("POST", "A/assign", files.formatted("open")).status);
    assertEquals(
        "model-1", send("POST", "A/assign", files.formatted("run")).json().path("model").asText());
    assertEquals(
        Set.of("checkpoints/other.checkpoint", "recordings/open.xdf"),
        Clinic.contents(station).keySet());
    assertTrue(
        Clinic.contents(data.resolve("people/A"))
            .keySet()
            .containsAll(List.of(checkpoint, "models/model-1.html", "recordings/run.xdf")));

    people.add("B", person -> person);
    List<Path> ofA = List.of(data.resolve("people/A/recordings/run.xdf"));
    Clinic.assertRefused("belongs to a person", () -> new Assignment(people).assign("B", ofA));
  }

  private List<String> list(Map<String, String> query) throws IOException {
    return got(routes.answer("GET", List.of(), query, InputStream.nullInputStream()))
        .json()
        .findValuesAsText("id");
  }

  private Got send(String method, String path, String body) throws IOException {
    InputStream in =
        new ByteArrayInputStream(body.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
    return got(
        routes.answer(method, path.isEmpty() ? List.of() : List.of(path.split("/")), Map.of(), in));
  }

  private static Got got(PeopleRoutes.Answer answer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    answer.body().writeTo(out);
    assertEquals(answer.length(), out.size());
    return new Got(answer.status(), answer.fileName(), out.toString(StandardCharsets.UTF_8));
  }
}
