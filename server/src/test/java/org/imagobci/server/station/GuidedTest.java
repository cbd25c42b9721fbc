package org.imagobci.server.station;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Event;
import org.imagobci.io.source.SignalSource.Absence;
import org.imagobci.server.session.SessionFolder;
import org.imagobci.server.settings.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuidedTest {
  private static final Map<String, Double> BRISK =
      Map.of("baseline_s", 3.0, "cross_s", 1.0, "imagery_s", 2.0, "pause_s", 1.0);

  @TempDir Path folder;

  private static void start(Bench bench, List<String> classes, int trialsPerClass) {
    bench.connect();
    bench.tell(
        "calibration",
        "action",
        "start",
        "classes",
        classes,
        "trials_per_class",
        trialsPerClass,
        "decoder",
        "mdm",
        "timing",
        BRISK);
  }

  /** The person obeys until the calibration is in this phase of this trial. */
  private void sitUntil(Bench bench, List<String> classes, String phase, int trial) {
    for (int step = 0; step < 2000; step++) {
      JsonNode now = bench.state().get("calibration");
      if (now.get("phase").asText().equals(phase) && now.get("trial").asInt() == trial) {
        return;
      }
      int cued = classes.indexOf(now.path("label").asText());
      bench.person.imagine(cued < 0 ? null : Bench.CLASSES.get(cued));
      bench.play(0.25);
      if (step % 40 == 0) {
        bench.awaitDisk();
      }
    }
    throw new AssertionError("it never came to " + phase + " " + trial);
  }

  private static JsonNode outcome(Bench bench) throws InterruptedException {
    return bench.await(message -> message.path("phase").asText().matches("done|failed"));
  }

  private List<Path> calibrationFiles() {
    return SessionFolder.ofStation(folder, "bed").recordings().stream()
        .filter(file -> file.getFileName().toString().startsWith("calibration"))
        .toList();
  }

  @Test
  void leadsFromNoModelToDecodingAndRepeatsATrialThatLostItsSignal() throws Exception {
    try (Bench bench = new Bench(folder)) {
      start(bench, Bench.CLASSES, 12);
      assertEquals("calibrating", bench.last("status").get("state").asText());
      bench.report(listener -> listener.marker(bench.now() + 1, "769"));
      sitUntil(bench, Bench.CLASSES, "cue", 2);
      bench.stall(13);
      sitUntil(bench, Bench.CLASSES, "imagery", 13);
      bench.report(listener -> listener.absent(Absence.LOST, "It ended."));
      assertEquals("paused", bench.last("calibration").get("phase").asText());
      bench.connect();
      sitUntil(bench, Bench.CLASSES, "training", 24);

      JsonNode result = outcome(bench).path("result");
      assertEquals(24, result.path("trials").asInt(), bench.last("calibration").toString());
      assertTrue(result.get("cv_accuracy").asDouble() >= 0.7, result.toString());
      assertEquals("mdm", bench.last("hello").get("decoder").asText());
      byte[] report =
          bench
              .station
              .resource(List.of("models", result.get("model").asText(), "report"), Map.of())
              .orElseThrow()
              .body();
      assertTrue(new String(report, StandardCharsets.UTF_8).contains("<html"));
      assertEquals("calibrating", bench.last("hello").get("state").asText());
      bench.play(3);
      assertTrue(bench.station.decoding());
    }
    assertEquals(2, calibrationFiles().size());
  }

  @Test
  void finishesEarlyOnClassesOfAnyNameAndLeavesNoEegWhenRecordingIsOff() throws Exception {
    List<String> classes = List.of("<img src=x onerror=alert(1)>", "左手");
    try (Bench bench =
        new Bench(folder, Setting.RECORD, false, Setting.MODEL, Bench.saved(folder))) {
      start(bench, classes, 20);
      bench.play(1);
      bench.connect();
      assertThrows(ImagoException.class, () -> bench.tell("calibration", "action", "finish"));
      assertThrows(ImagoException.class, () -> bench.tell("trial-start", "label", "left"));
      sitUntil(bench, classes, "cue", 13);
      bench.tell("calibration", "action", "finish");
      assertEquals(
          12, outcome(bench).at("/result/trials").asInt(), bench.last("calibration").toString());
      assertEquals(classes.get(0), bench.last("calibration").at("/result/classes/0").asText());
      assertEquals(List.of(), bench.all("command"));
    }
    assertEquals(List.of(), SessionFolder.ofStation(folder, "bed").recordings());
  }

  @Test
  void aModelAtChanceIsSavedButDoesNotReplaceASoundOne() throws Exception {
    try (Bench bench = new Bench(folder, Setting.MODEL, Bench.saved(folder))) {
      start(bench, Bench.CLASSES, 8);
      sitUntil(bench, List.of(), "training", 16);
      JsonNode result = outcome(bench).get("result");
      // The cues' order is random, so a person at rest passes the test about once in a hundred.
      boolean lucky = result.get("above_chance").asBoolean();
      assertEquals(lucky, result.get("active").asBoolean());
      assertEquals(
          lucky ? result.get("model").asText() : "given", bench.state().get("model").asText());
      bench.tell("select-model", "model", result.get("model").asText());
      assertEquals(lucky, bench.last("hello").get("above_chance").asBoolean());
    }
  }

  @Test
  void pausesWhenTheClientThatShowedTheCuesHasGone() throws Exception {
    try (Bench bench = new Bench(folder)) {
      bench.connect();
      bench.tellOver(
          "browser", "calibration", "action", "start", "timing", BRISK, "movement", "attempted");
      bench.station.left("a game");
      sitUntil(bench, Bench.CLASSES, "imagery", 1);
      bench.station.left("browser");
      bench.await(message -> message.path("phase").asText().equals("paused"));
      bench.stall(1);
      bench.play(20);
      JsonNode paused = bench.last("calibration");
      assertEquals(
          "paused 0 attempted",
          String.join(
              " ",
              paused.get("phase").asText(),
              paused.get("trial").asText(),
              paused.get("movement").asText()));
      bench.tell("calibration", "action", "resume");
      bench.station.left("browser");
      sitUntil(bench, Bench.CLASSES, "pause", 2);
    }
  }

  @Test
  void doesNotGoOnWithAnotherAmplifier() throws Exception {
    try (Bench bench = new Bench(folder)) {
      start(bench, Bench.CLASSES, 20);
      sitUntil(bench, Bench.CLASSES, "pause", 1);
      bench.connect("next bed", Bench.CAP.channels());
      bench.play(10);
      assertTrue(bench.last("calibration").get("message").asText().contains("'next bed'"));
      assertThrows(ImagoException.class, () -> bench.tell("calibration", "action", "resume"));
      bench.connect();
      sitUntil(bench, Bench.CLASSES, "pause", 2);
    }
  }

  @Test
  void theModelInUseIsLeftAsItWas() throws Exception {
    try (Bench bench =
        new Bench(folder, Setting.MODEL, Bench.saved(folder), Setting.ADAPT, "supervised")) {
      bench.connect();
      bench.play(10);
      bench.trial("left");
      start(bench, Bench.CLASSES, 20);
      bench.awaitDisk();
      Path checkpoint;
      try (var files = Files.list(folder.resolve("station-bed/checkpoints"))) {
        checkpoint = files.findFirst().orElseThrow();
      }
      byte[] before = Files.readAllBytes(checkpoint);
      sitUntil(bench, Bench.CLASSES, "pause", 8);
      bench.tell("calibration", "action", "cancel");
      bench.tell("select-person", "person", "A");
      assertArrayEquals(before, Files.readAllBytes(checkpoint));
    }
  }

  @Test
  void trainingHasAProcessThatACancelEndsAndWhoseDeathIsAFailure() throws Exception {
    try (Bench bench = new Bench(folder)) {
      ProcessHandle cancelled = trainingProcess(bench);
      bench.tell("calibration", "action", "cancel");
      cancelled.onExit().join();
      trainingProcess(bench).destroyForcibly();
      String message = outcome(bench).path("message").asText();
      assertTrue(message.contains("Its trials are kept"), message);
      assertEquals(0, bench.get("models").size());
    }
  }

  private ProcessHandle trainingProcess(Bench bench) {
    start(bench, Bench.CLASSES, 20);
    sitUntil(bench, Bench.CLASSES, "pause", 8);
    List<ProcessHandle> before = ProcessHandle.current().children().toList();
    bench.tell("calibration", "action", "finish");
    List<ProcessHandle> started = new ArrayList<>();
    Bench.until(
        () ->
            started.addAll(
                ProcessHandle.current()
                    .children()
                    .filter(each -> !before.contains(each))
                    .toList()));
    return started.get(0);
  }

  @Test
  void aCancelThatOvertakesTheFinishedModelLosesNoTrial() throws Exception {
    try (Bench bench = new Bench(folder, Setting.RECORD, false)) {
      start(bench, Bench.CLASSES, 20);
      sitUntil(bench, Bench.CLASSES, "pause", 8);
      // The cancel waits in the mailbox while the decoding thread is held, and training ends behind
      // it.
      CompletableFuture<CompletableFuture<Void>> cancel = new CompletableFuture<>();
      bench.station.listen(
          (message, kind) -> {
            if (!cancel.isDone()
                && Bench.parse(message).path("phase").asText().equals("training")) {
              cancel.complete(
                  CompletableFuture.runAsync(() -> bench.tell("calibration", "action", "cancel")));
              Bench.until(
                  () ->
                      Thread.getAllStackTraces().keySet().stream()
                          .noneMatch(thread -> thread.getName().equals("bed-training")));
            }
          });
      bench.tell("calibration", "action", "finish");
      cancel.join().join();
      assertTrue(bench.last("calibration").get("message").asText().contains("are kept"));
    }
    assertEquals(16, Recordings.read(calibrationFiles().get(0)).events().size());
  }

  @Test
  void trainsThePersonsAffectedHandAgainstRest() throws Exception {
    try (Bench bench = new Bench(folder)) {
      bench.people.add("A", person -> person.withAffectedSide("right"));
      bench.tell("select-person", "person", "A");
      assertEquals("right", bench.last("hello").get("affected_side").asText());
      start(bench, null, 12);
      sitUntil(bench, Bench.CLASSES, "training", 24);
      assertTrue(
          outcome(bench).at("/result/above_chance").asBoolean(),
          bench.last("calibration").toString());
      assertEquals("[\"rest\",\"right\"]", bench.last("hello").get("classes").toString());
    }
  }

  @Test
  void aCancelledOneKeepsItsWholeTrials() throws Exception {
    try (Bench bench = new Bench(folder)) {
      start(bench, Bench.CLASSES, 20);
      sitUntil(bench, Bench.CLASSES, "imagery", 2);
      bench.tell("calibration", "action", "pause");
      bench.play(10);
      assertEquals("paused", bench.last("calibration").get("phase").asText());
      bench.tell("calibration", "action", "resume");
      sitUntil(bench, Bench.CLASSES, "imagery", 5);
      bench.tell("calibration", "action", "cancel");
      assertTrue(bench.last("trial").get("label").isNull());
      assertEquals("waiting", bench.last("status").get("state").asText());
    }
    List<Event> events = Recordings.read(calibrationFiles().get(0)).events();
    assertEquals(
        List.of("769", "769", "770", "770", "800", "800", "800", "800"),
        events.stream().map(Event::code).sorted().toList());
    assertEquals(4, events.get(0).onsetSeconds(), 0.02);
    assertEquals(7, events.get(1).onsetSeconds(), 0.02);
  }
}
