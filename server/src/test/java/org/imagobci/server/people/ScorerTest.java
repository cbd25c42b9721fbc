package org.imagobci.server.people;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imagobci.core.decode.Model;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.StreamDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A session's counts, times, rhythms and verdict. */
class ScorerTest {
  private static final int RATE = 250;

  @TempDir Path data;
  private final Queue<Runnable> disk = new ArrayDeque<>();
  private final List<JsonNode> scores = new ArrayList<>();
  private final Scorer scorer =
      new Scorer(null, Clinic.CLOCK, Runnable::run, score -> scores.add(score.json()));
  private SampleRing ring;

  @Test
  void aTrialsFirstCommandDecidesIt() {
    scorer.model("m", List.of("left", "right"));
    scorer.trialStarted("left", 0);
    scorer.command("right");
    scorer.command("left");
    scorer.trialEnded();
    scorer.command("left");
    Clinic.trial(scorer, "right", "right");
    Clinic.trial(scorer, "right", null);
    Clinic.trial(scorer, "rest", "left");
    Clinic.trial(scorer, "rest", null);
    scorer.trialStarted("left", 0);
    scorer.trialDropped();
    scorer.trialStarted("left", 0);
    scorer.command("left");
    scorer.close();
    assertEquals(
        List.of(4, 2, 1, 1, 2, 1),
        Stream.of("trials", "hits", "wrong", "misses", "rest_trials", "rest_commands")
            .map(name -> last().path(name).asInt())
            .toList());
    assertEquals(0.375, last().path("chance").asDouble());
    assertEquals(0.150, last().at("/hit_rate_interval/0").asDouble(), 0.001);
  }

  @Test
  void practiceLeavesOutBreaksAndTheTimeIsThatOfTheHits() {
    connect(List.of("C3", "C4"));
    for (double pause : new double[] {5, 2, 20}) {
      sine(pause, 1, 1);
      scorer.trialStarted("right", 0.5);
      sine(1, 1, 1);
      scorer.command("right");
      scorer.decided(0.0625, pause < 20);
      sine(1, 1, 1);
      scorer.trialEnded();
    }
    assertEquals(1.5, last().path("time_to_command_s").asDouble(), 0.01);
    assertEquals((3 * 2.5 + 1.5) / 60, last().path("practice_minutes").asDouble(), 0.001);
    assertEquals(1 / 3.0, last().path("bad_signal_share").asDouble(), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"right, 0, pauses, 1", "left, 3, rest trials, -1"})
  void halfTheAmplitudeOverOneHemisphereIsAFallOfThreeQuarters(
      String hand, int restTrials, String against, double laterality) {
    connect(List.of("EEG C3-REF", "c4."));
    for (int i = 0; i < 3 + restTrials; i++) {
      sine(2, 1, 1);
      scorer.trialStarted(i < 3 ? hand : "rest", 0);
      scorer.decided(0.0625, true);
      sine(3, i < 3 ? 0.5 : 1, 1);
      scorer.trialEnded();
    }
    JsonNode fall = PowerFall.in(last(), hand);
    assertEquals(against, fall.path("against").asText());
    assertEquals(0.75, fall.at("/mu/left").asDouble(), 0.01);
    assertEquals(0, fall.at("/mu/right").asDouble(), 0.01);
    assertEquals(laterality, fall.at("/mu/laterality").asDouble(), 0.02);
    assertEquals(0, fall.at("/beta/left").asDouble(), 0.01);
  }

  @Test
  void unnamedElectrodesGiveAScoreWithoutRhythms() {
    connect(List.of("Ch1", "Ch2"));
    for (int i = 0; i < 4; i++) {
      sine(2, 1, 1);
      scorer.trialStarted("right", 0);
      scorer.decided(0.0625, true);
      sine(2, 1, 1);
      scorer.trialEnded();
    }
    assertEquals(4, last().path("misses").asInt());
    assertTrue(last().path("rhythms").isEmpty());
  }

  @Test
  void eachExerciseHasItsOwnVerdict() {
    scorer.model("two", List.of("left", "right"));
    IntStream.range(0, 12)
        .forEach(i -> Clinic.trial(scorer, "left", i % 2 == 0 ? "left" : "right"));
    scorer.model("one", Clinic.ONE_HAND);
    IntStream.range(0, 20)
        .forEach(i -> Clinic.trial(scorer, i < 15 ? "right" : "rest", i < 15 ? "right" : null));
    assertEquals(List.of("no", "yes"), last().path("exercises").findValuesAsText("control"));
    assertEquals(
        "There is control: 15 hits in 15 trials, against 0 commands in 5 rest trials.",
        last().path("verdict").asText());
  }

  @ParameterizedTest
  @CsvSource({
    "rest right, 30, 0, 10, 10, 1, yes",
    "rest right, 8, 0, 32, 10, 0, no",
    "rest right, 40, 0, 0, 10, 9, no",
    "rest right, 40, 0, 0, 0, 0, unknown",
    "rest right, 6, 0, 2, 3, 0, unknown",
    "left right, 16, 1, 23, 0, 0, yes",
    "left right, 20, 18, 2, 10, 0, no",
    "left right, 16, 1, 23, 10, 9, no",
    "left right, 0, 0, 20, 0, 0, no"
  })
  void controlNeedsMoreHitsThanRestOrGuessingGives(
      String classes,
      int hits,
      int wrong,
      int misses,
      int rests,
      int restCommands,
      String control) {
    TrialCounts counts =
        new TrialCounts(List.of(classes.split(" ")), hits, wrong, misses, rests, restCommands);
    assertEquals(control, ControlVerdict.of(counts).control());
  }

  @Test
  void theDiskThreadSavesEachTrialBeforeItTellsOfIt() throws IOException {
    try (People people = new People(data, Clinic.CLOCK);
        Visit visit = people.checkIn("A", "default")) {
      Scorer saving =
          new Scorer(
              visit,
              Clinic.CLOCK,
              disk::add,
              score -> scores.add(PersonHistory.of(people, "A").json().at("/sessions/0")));
      Map<String, String> before = Clinic.contents(data);
      saving.model("m", Clinic.ONE_HAND);
      Clinic.trial(saving, "right", "right");
      Clinic.trial(saving, "right", "right");
      assertEquals(before, Clinic.contents(data));
      disk.forEach(Runnable::run);
      assertEquals(
          List.of(1, 2), scores.stream().map(score -> score.path("hits").asInt()).toList());
    }
  }

  @Test
  void aWrongChoiceOfPersonIsNoSessionAndACalibrationIsOne() {
    scorer.decided(5, true);
    scorer.close();
    assertEquals(List.of(), scores);
    scorer.calibrated(new Model.Score(40, 0.5, 0, false));
    assertEquals(40, last().at("/calibration/trials").asInt());
    assertTrue(last().path("hit_rate").isNull());
  }

  private void connect(List<String> labels) {
    ring = new SampleRing(labels.size(), 40 * RATE);
    List<Channel> channels = labels.stream().map(label -> new Channel(label, "uV", true)).toList();
    scorer.connected(
        new StreamDescription("amplifier", "", "generic", RATE, channels, List.of()), ring);
    scorer.model("m", List.of("left", "right"));
  }

  /** Mu of these amplitudes, on an offset and a steady beta. */
  private void sine(double seconds, double left, double right) {
    for (int i = 0; i < seconds * RATE; i++) {
      double phase = 2 * Math.PI * ring.written() / RATE;
      double mu = Math.sin(10 * phase);
      double rest = 5000 + Math.sin(21 * phase);
      ring.write(new double[] {left * mu + rest, right * mu + rest}, new double[1], 1);
    }
  }

  private JsonNode last() {
    return scores.get(scores.size() - 1);
  }
}
