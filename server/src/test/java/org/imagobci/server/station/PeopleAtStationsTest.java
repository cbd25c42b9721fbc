package org.imagobci.server.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.server.settings.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeopleAtStationsTest {
  @TempDir Path folder;

  /** A station where A wears the cap, with their own model. */
  private Bench withA() {
    return new Bench(
        folder,
        Setting.PERSON,
        "A",
        Setting.MODEL,
        Bench.saved(folder),
        Setting.ADAPT,
        "supervised");
  }

  private List<Path> files(String below, String extension) throws IOException {
    try (Stream<Path> all = Files.walk(folder.resolve(below))) {
      return all.filter(file -> file.toString().endsWith(extension)).sorted().toList();
    }
  }

  private int secondsRecorded(String below) throws IOException {
    return files(below, ".xdf").stream().mapToInt(file -> Recordings.read(file).length()).sum()
        / 128;
  }

  @Test
  void theNextPersonGetsNothingOfTheLastWhoHasItAllBackAfterARestart() throws Exception {
    String checkpoint;
    try (Bench bench = withA()) {
      bench.connect();
      bench.play(8);
      Bench.CLASSES.forEach(bench::trial);
      bench.tell("difficulty", "level", 0.5);
      bench.tell("select-person", "person", "B");
      checkpoint = ModelFile.fingerprint(files("people/A", ".checkpoint").get(0));
      int decisions = bench.all("decision").size();
      bench.play(7);
      bench.awaitDisk();
      JsonNode state = bench.state();
      assertEquals("B", bench.last("hello").get("person").asText());
      assertEquals("model", state.get("held_by").asText());
      assertTrue(state.get("model").isNull() && state.get("session").isNull(), state.toString());
      assertEquals(0, state.at("/difficulty/level").asDouble());
      assertEquals(decisions, bench.all("decision").size());
      assertEquals(0, bench.get("models").size());
      assertEquals(7 * 128, bench.get("signal").get("next").asInt());
      assertThrows(ImagoException.class, () -> bench.tell("select-model", "model", "given"));
      bench.tell("select-person", "person", null);
      assertTrue(bench.state().get("model").isNull());
    }
    assertEquals(
        List.of(20, 7, 0),
        List.of(
            secondsRecorded("people/A"),
            secondsRecorded("people/B"),
            secondsRecorded("station-bed")));
    assertEquals(checkpoint, ModelFile.fingerprint(files("people/A", ".checkpoint").get(0)));
    assertEquals(1, files("", ".checkpoint").size());
    try (Bench bench = new Bench("other", folder)) {
      bench.connect();
      bench.play(5);
      bench.tell("select-person", "person", "a");
      assertEquals("A", bench.last("hello").get("person").asText());
      assertEquals("restored", bench.last("adaptation").get("event").asText());
      assertTrue(bench.last("adaptation").get("learns").asBoolean());
      bench.play(3);
      // The seconds before they were chosen may be anyone's.
      assertEquals("warming", bench.all("decision").get(0).get("quality").asText());
      assertEquals(8 * 128, bench.last("decision").get("sample").asInt());
    }
  }

  @Test
  void theSettingsModelIsNobodysUnlessTheyNameAPersonAndNeverAnothersOwn() throws Exception {
    try (Bench bench = new Bench(folder, Setting.MODEL, Bench.saved(folder))) {
      bench.tell("select-person", "person", "B");
      assertTrue(bench.state().get("decoder").isNull());
      bench.tell("select-person", "person", null);
      assertEquals("given", bench.state().get("model").asText());
    }
    withA().close();
    Path ofA = files("people/A", ".imago").get(0);
    String refusal =
        assertThrows(
                ImagoException.class,
                () -> new Bench(folder, Setting.PERSON, "B", Setting.MODEL, ofA))
            .getMessage();
    assertTrue(refusal.contains("another person's"), refusal);
    assertEquals(List.of(), files("people/B", ".imago"));
  }

  @Test
  void aPersonIsAtOneStationAndARefusalChangesNothing() {
    try (Bench bed = withA();
        Bench other = new Bench("other", folder, Setting.PERSON, "B")) {
      for (String refused : List.of("A", "../A", "con")) {
        assertThrows(ImagoException.class, () -> other.tell("select-person", "person", refused));
        assertEquals("B", other.state().get("person").asText());
      }
      bed.tell("select-person", "person", null);
      other.tell("select-person", "person", "A");
      assertEquals("mdm", other.state().get("decoder").asText());
    }
  }

  @Test
  void asksAgainAfterALongBreakAndKeepsNothingUntilItIsTold() throws Exception {
    try (Bench bench = withA()) {
      bench.connect();
      bench.play(3);
      bench.takeBreak(StationController.LONG_BREAK.minus(Duration.ofMinutes(3)));
      bench.play(2);
      assertEquals("A", bench.state().get("person").asText());
      bench.takeBreak(StationController.LONG_BREAK.plusSeconds(1));
      int decisions = bench.all("decision").size();
      bench.play(9);
      assertEquals("A", bench.last("status").get("ask_person").asText());
      assertTrue(bench.last("hello").get("person").isNull());
      assertEquals(decisions, bench.all("decision").size());
      assertThrows(ImagoException.class, () -> bench.tell("play"));
      bench.tell("select-person", "person", "A");
      bench.play(4);
      assertTrue(bench.station.decoding());
      assertTrue(bench.last("status").get("ask_person").isNull());
    }
    assertEquals(3 + 2 + 4, secondsRecorded(""));
  }

  @Test
  void signalFromBeforeAChangeOfPersonIsNotTheNewOnes() throws Exception {
    try (Bench bench = withA()) {
      bench.connect();
      bench.ageSeconds = 5;
      bench.play(3);
      bench.tell("select-person", "person", "B");
      bench.play(5);
      bench.ageSeconds = 0;
      bench.play(2);
    }
    assertEquals(2, secondsRecorded("people/B"));
  }

  @Test
  void aChangeOfPersonCancelsACalibrationAndForgetsIt() throws Exception {
    try (Bench bench = withA()) {
      bench.connect();
      bench.tell("calibration", "action", "start");
      bench.play(2);
      bench.tell("select-person", "person", "B");
      assertEquals("cancelled", bench.last("calibration").get("phase").asText());
      assertTrue(bench.state().get("calibration").isNull());
    }
  }

  @Test
  void theStarterLearnsAndIsKeptForAPersonButNotForNobody() throws Exception {
    try (Bench bench = new Bench(folder, Setting.PERSON, "A")) {
      bench.tell("play", "classes", List.of("rest", "right"));
      assertEquals("starter", bench.last("hello").get("decoder").asText());
      playStarter(bench);
      assertTrue(bench.all("status", "held_by").contains("rest"));
      assertTrue(bench.all("adaptation", "event").contains("learnt"));
    }
    try (Bench bench = new Bench(folder)) {
      bench.tell("select-person", "person", "A");
      assertEquals("restored", bench.last("adaptation").get("event").asText());
      assertTrue(bench.last("hello").get("above_chance").isNull());
      bench.tell("play");
      bench.tell("select-model", "model", "starter", "classes", List.of("right", "rest"));
      playStarter(bench);
      bench.tell("select-person", "person", null);
      bench.tell("select-model", "model", "starter");
      playStarter(bench);
    }
    assertEquals(1, files("", ".imago").size());
    assertEquals(files("people/A", ".checkpoint"), files("", ".checkpoint"));
  }

  @Test
  void theStarterNeedsNamedElectrodesAndIsFittedAgainToAnotherCap() {
    try (Bench bench = new Bench(folder, Setting.MODEL, "starter", Setting.CLASSES, "rest,left")) {
      bench.connect(
          Stream.of("1", "2", "3")
              .map(name -> new Channel(name, Channel.MICROVOLTS, true))
              .toList());
      Bench.until(() -> bench.state().get("state").asText().equals("mismatch"));
      assertTrue(bench.state().get("reason").asText().contains("--montage"));
      playStarter(bench);
      assertEquals("[\"rest\",\"left\"]", bench.last("hello").get("classes").toString());
      assertFalse(bench.state().at("/adaptation/learns").asBoolean());
    }
  }

  private static void playStarter(Bench bench) {
    bench.connect();
    Bench.until(() -> bench.state().get("hop_s").asDouble() > 0);
    bench.play(25);
    bench.awaitDisk();
    bench.play(15);
    assertTrue(bench.state().get("commands_held").isNull(), bench.state().toString());
    bench.trial(bench.state().at("/classes/1").asText());
    bench.trial("rest");
  }
}
