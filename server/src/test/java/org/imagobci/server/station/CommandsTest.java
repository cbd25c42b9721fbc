package org.imagobci.server.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.server.settings.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
  @TempDir Path folder;

  private Bench bench(String commands) {
    Bench bench =
        new Bench(
            folder,
            Setting.MODEL,
            Bench.saved(folder),
            Setting.RECORD,
            false,
            Setting.COMMANDS,
            commands);
    bench.connect();
    bench.play(20);
    return bench;
  }

  private static String context(JsonNode command) {
    return command.get("trial") + " " + command.get("cue") + " " + command.get("matches_cue");
  }

  @Test
  void eachNamesItsTrialAndIsScoredInIt() {
    try (Bench bench = bench("cued")) {
      for (String cue : List.of("left", "right", "rest")) {
        bench.tell("trial-start", "label", cue);
        bench.person.imagine("left");
        bench.play(5);
        bench.tell("trial-end");
        bench.person.imagine(null);
        bench.play(4);
      }
      assertEquals(
          List.of("1 \"left\" true", "2 \"right\" false", "3 \"rest\" false"),
          bench.all("command").stream().map(CommandsTest::context).toList());
      assertEquals(List.of("1", "1", "2", "2", "3", "3"), bench.all("trial", "trial"));
      bench.awaitDisk();
      JsonNode score = bench.last("score").get("session");
      for (String count : List.of("hits", "wrong", "rest_trials", "rest_commands")) {
        assertEquals(1, score.get(count).asInt(), count);
      }
    }
  }

  @Test
  void outsideATrialItNamesNone() {
    try (Bench bench = bench("auto")) {
      bench.person.imagine("right");
      bench.play(10);
      assertEquals("null null null", context(bench.last("command")));
    }
  }

  @Test
  void aStopOutlastsTheStreamTheSessionAndTheProcess() {
    try (Bench bench = bench("cued")) {
      bench.tell("commands", "action", "stop");
      bench.connect();
      bench.tell("select-person", "person", "A");
      bench.tell("select-person", "person", null);
      bench.play(10);
      Bench.CLASSES.forEach(bench::trial);
      assertEquals(List.of(), bench.all("command"));
      bench.awaitDisk();
      assertEquals(0, bench.state().at("/session/misses").asInt());
    }
    try (Bench bench = bench("cued")) {
      assertEquals("stop", bench.state().get("held_by").asText());
      bench.tell("commands", "action", "resume");
      assertTrue(bench.last("status").get("commands_held").isNull());
      Bench.CLASSES.forEach(bench::trial);
      assertFalse(bench.all("command").isEmpty());
    }
    try (Bench bench = bench("cued")) {
      assertFalse(bench.state().get("stopped").asBoolean());
    }
  }

  @Test
  void difficultyFollowsHitsAndMissesButNotRest() {
    try (Bench bench = bench("cued")) {
      bench.tell("difficulty", "level", 0.2, "follow", true);
      bench.trial("left");
      bench.trial("rest");
      bench.tell("trial-start", "label", "right");
      bench.play(1);
      bench.tell("trial-end");
      assertEquals(List.of("0.2", "0.25", "0.1"), bench.all("difficulty", "level"));
    }
  }

  @Test
  void aHigherDifficultyNeedsMoreOfTheSameSignal() {
    assertTrue(firstCommandAt(1) > firstCommandAt(0));
  }

  private long firstCommandAt(double level) {
    try (Bench bench = bench("cued")) {
      bench.tell("difficulty", "level", level);
      bench.tell("adaptation", "action", "reset");
      bench.trial("left");
      return bench.all("command").stream()
          .mapToLong(command -> command.get("seq").asLong())
          .findFirst()
          .orElse(Long.MAX_VALUE);
    }
  }

  @Test
  void serveFiresNoChosenCommand() {
    try (Bench bench = bench("cued")) {
      assertFalse(bench.state().get("can_fire").asBoolean());
      assertThrows(ImagoException.class, () -> bench.tell("fire", "label", "left"));
      assertEquals(List.of(), bench.all("command"));
    }
  }
}
