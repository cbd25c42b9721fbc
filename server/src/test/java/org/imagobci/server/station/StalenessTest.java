package org.imagobci.server.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.source.SignalSource.Absence;
import org.imagobci.server.settings.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StalenessTest {
  @TempDir Path folder;

  private Bench bench(Object... more) {
    List<Object> pairs =
        new ArrayList<>(List.of(Setting.MODEL, Bench.saved(folder), Setting.RECORD, false));
    pairs.addAll(List.of(more));
    Bench bench = new Bench(folder, pairs.toArray());
    bench.connect();
    return bench;
  }

  @ParameterizedTest
  @CsvSource({"1,recenter", "13,supervised", "32,supervised"})
  void givesTheDecisionsOfEvaluateForAnyOrdinaryChunk(int chunk, String mode) throws Exception {
    Recording run = SimulatedSession.record(Bench.CAP, 2, Bench.CLASSES, 4);
    List<JsonNode> expected = new ArrayList<>();
    Evaluator evaluator =
        new Evaluator(
            Bench.MODEL,
            DecoderSettings.of(
                mode.equals("recenter") ? AdaptMode.RECENTER : AdaptMode.SUPERVISED));
    evaluator.onDecision(line -> expected.add(Bench.parse(line)));
    evaluator.add(run);
    try (Bench bench = bench(Setting.ADAPT, mode)) {
      bench.play(run, chunk);
      List<JsonNode> live = bench.all("decision");
      assertEquals(expected.size(), live.size());
      for (int i = 0; i < live.size(); i++) {
        for (String field : List.of("seq", "sample", "quality", "probabilities", "evidence")) {
          assertEquals(expected.get(i).get(field), live.get(i).get(field), field + " of " + i);
        }
      }
      assertEquals(16, bench.all("trial").size());
    }
  }

  @Test
  void skipsToTheNewestWindowOfABurst() throws Exception {
    try (Bench bench = bench()) {
      bench.play(3);
      int before = bench.all("decision").size();
      bench.report(listener -> bench.chunk(listener, 10 * 128, 0, 0));
      assertEquals(before + 1, bench.all("decision").size());
      assertEquals(13 * 128, bench.last("decision").get("sample").asInt());
      assertEquals(159, bench.station.counters().skipped());
    }
  }

  @Test
  void onceTheBudgetIsSpentOnlyTheNewestWindowIsDecidedAndItIsLate() throws Exception {
    try (Bench bench = bench()) {
      bench.play(3);
      bench.report(listener -> bench.chunk(listener, 4 * Bench.HOP, 0, 2 * Bench.BUDGET_SECONDS));
      assertEquals(3, bench.station.counters().skipped());
      assertEquals(1, bench.station.counters().late());
      assertTrue(bench.last("decision").get("late").asBoolean());
    }
  }

  @ParameterizedTest
  @CsvSource({"0,0,true", "0,200,false", "64,0,false"})
  void firesOnlyWhileOnTimeAndUpToDate(int backlog, double secondsOld, boolean fires)
      throws Exception {
    try (Bench bench = bench()) {
      bench.play(3, backlog, secondsOld);
      for (String label : List.of("left", "right", "left", "right")) {
        bench.tell("trial-start", "label", label);
        bench.person.imagine(label);
        bench.play(4, backlog, secondsOld);
      }
      assertTrue(bench.all("decision").size() > 250);
      assertEquals(fires, !bench.all("command").isEmpty());
    }
  }

  @Test
  void oldSignalIsLateAndNeitherFiresNorTeachesNorScores() throws Exception {
    try (Bench bench = bench(Setting.ADAPT, "supervised")) {
      bench.play(10);
      bench.ageSeconds = 3;
      bench.play(1);
      Bench.CLASSES.forEach(bench::trial);
      assertTrue(bench.last("decision").get("late").asBoolean());
      assertEquals("old-signal", bench.last("status").get("held_by").asText());
      assertEquals(List.of(), bench.all("command"));
      assertEquals(List.of("skipped", "skipped"), bench.all("adaptation", "event"));
      bench.ageSeconds = 0;
      bench.play(3);
      assertTrue(bench.last("status").get("commands_held").isNull());
      Bench.CLASSES.forEach(bench::trial);
      assertFalse(bench.all("command").isEmpty());
      bench.awaitDisk();
      assertEquals(2, bench.state().at("/session/trials").asInt());
    }
  }

  @Test
  void aWindowThatSpansAStallFiresNothing() throws Exception {
    try (Bench bench = bench(Setting.COMMANDS, "self-paced", Setting.FALSE_COMMANDS, 20)) {
      bench.play(3, 64, 0);
      for (int i = 0; i < 30; i++) {
        bench.person.imagine(Bench.CLASSES.get(i / 5 % 2));
        bench.report(listener -> listener.absent(Absence.LOST, "It stalled."));
        bench.play(1);
      }
      assertEquals(List.of(), bench.all("command"));
      bench.person.imagine("left");
      bench.play(10);
      assertFalse(bench.all("command").isEmpty());
    }
  }
}
