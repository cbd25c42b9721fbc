package org.imagobci.server.station;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.server.settings.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdaptingTest {
  @TempDir Path folder;

  private Bench bench(Path model) {
    Bench bench =
        new Bench(folder, Setting.MODEL, model, Setting.ADAPT, "supervised", Setting.RECORD, false);
    bench.connect();
    return bench;
  }

  /** The first probabilities of a fresh run, which hears the same signal every time. */
  private JsonNode firstDecision(Path model, boolean resumed) throws Exception {
    try (Bench bench = bench(model)) {
      assertEquals(resumed ? "restored" : "", bench.state().at("/adaptation/event").asText());
      bench.play(1);
      return bench.last("decision").get("probabilities");
    }
  }

  private void teach(Path model, boolean thenReset) throws Exception {
    try (Bench bench = bench(model)) {
      bench.play(3);
      for (int i = 0; i < 6; i++) {
        bench.trial(Bench.CLASSES.get(i % 2));
      }
      if (thenReset) {
        bench.tell("adaptation", "action", "reset");
      }
    }
  }

  private void deleteCheckpoints() throws IOException {
    for (Path file : checkpoints()) {
      Files.delete(file);
    }
  }

  private List<Path> checkpoints() throws IOException {
    try (var files = Files.list(folder.resolve("station-bed/checkpoints"))) {
      return files.toList();
    }
  }

  @Test
  void aClientPausesResumesAndResetsLearning() throws Exception {
    try (Bench bench = bench(Bench.saved(folder))) {
      bench.play(3);
      bench.trial("left");
      bench.tell("adaptation", "action", "pause");
      bench.trial("right");
      bench.tell("adaptation", "action", "resume");
      bench.trial("right");
      assertEquals(2, bench.last("adaptation").get("trials").asInt());
      bench.tell("trial-start", "label", "left");
      bench.person.imagine("left");
      bench.play(4);
      bench.tell("trial-end", "abandoned", true);
      bench.tell("adaptation", "action", "reset");
      assertEquals(
          List.of("learnt", "paused", "skipped", "resumed", "learnt", "skipped", "reset"),
          bench.all("adaptation", "event"));
      assertEquals(0, bench.state().at("/adaptation/trials").asInt());
    }
  }

  @ParameterizedTest
  @CsvSource({"3.9, false, 0", "4, false, 1", "4, true, 0"})
  void learnsAMarkersTrialAfterItsLastWindowUnlessCommandsWereStopped(
      double seconds, boolean stopped, int lessons) {
    try (Bench bench = bench(Bench.saved(folder))) {
      bench.play(3);
      bench.report(listener -> listener.marker(3, "769"));
      bench.person.imagine("left");
      bench.tell("commands", "action", stopped ? "stop" : "resume");
      bench.play(seconds);
      bench.tell("adaptation", "action", "pause");
      assertEquals(1, bench.all("trial").size());
      assertEquals(lessons, bench.last("adaptation").get("trials").asInt());
    }
  }

  @Test
  void resumesItsOwnCheckpointAndLeavesTheCalibratedFileAlone() throws Exception {
    Path model = Bench.saved(folder);
    byte[] calibrated = Files.readAllBytes(model);
    JsonNode fresh = firstDecision(model, false);
    deleteCheckpoints();
    teach(model, false);
    assertNotEquals(fresh, firstDecision(model, true));
    teach(model, true);
    assertEquals(
        fresh.get("left").asDouble(), firstDecision(model, true).get("left").asDouble(), 1e-6);
    assertArrayEquals(calibrated, Files.readAllBytes(model));

    ModelFile.write(model, Bench.calibrate(3));
    firstDecision(model, false);
  }

  @Test
  void startsFromTheCalibrationWhenTheCheckpointIsDamaged() throws Exception {
    Path model = Bench.saved(folder);
    JsonNode fresh = firstDecision(model, false);
    teach(model, false);
    Files.writeString(checkpoints().get(0), "cut");
    assertEquals(
        fresh.get("left").asDouble(), firstDecision(model, false).get("left").asDouble(), 1e-6);
  }
}
