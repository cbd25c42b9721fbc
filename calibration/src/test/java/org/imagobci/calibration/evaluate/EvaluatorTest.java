package org.imagobci.calibration.evaluate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Scoring, on simulated and on real recordings. */
class EvaluatorTest {
  private static final List<String> CLASSES = List.of("left", "right");
  private static Model model;
  private static Recording later;

  @BeforeAll
  static void calibrate() {
    SimulatedEeg person = new SimulatedEeg(SimulationSettings.of(8, 128), 1);
    Recording first = SimulatedSession.record(person, 1, CLASSES, 20);
    later = SimulatedSession.record(person, 2, CLASSES, 20);
    model =
        Calibrator.calibrateRecordings(
                List.of(first), new CalibrationOptions().decoder("mdm"), Progress.NONE)
            .model();
  }

  @Test
  void everyTrialIsScoredAndIsAHitWrongOrAMiss() {
    Evaluation result = evaluate(later, AdaptMode.RECENTER);
    assertEquals(40, result.trials());
    assertTrue(result.accuracy() > 0.75 && result.pValue() < 0.01, result.toString());
    Evaluation.Commands commands = result.commands();
    assertEquals(40, commands.hits() + commands.wrong() + commands.misses());
    assertTrue(
        commands.hits() > 4 * commands.wrong() && commands.itrBitsPerMinute() > 0,
        commands.toString());
  }

  @Test
  void aTrialTooShortForAWindowStillCounts() {
    List<Event> shortened =
        later.events().stream()
            .map(
                event ->
                    new Event(
                        event.onsetSeconds(), Math.min(1.4, event.durationSeconds()), event.code()))
            .toList();
    Evaluation result = evaluate(withEvents(shortened), AdaptMode.NONE);
    assertEquals(40, result.trials());
    assertEquals(result.accuracy(), result.windowAccuracy());
  }

  @Test
  void labelsThatSayNothingScoreChanceEvenWhenLearnt() {
    Random random = new Random(3);
    List<Event> random50 =
        later.events().stream()
            .filter(event -> event.durationSeconds() > 0)
            .map(
                event ->
                    new Event(
                        event.onsetSeconds(),
                        event.durationSeconds(),
                        CLASSES.get(random.nextInt(2))))
            .toList();
    assertTrue(evaluate(withEvents(random50), AdaptMode.SUPERVISED).pValue() > 0.01);
  }

  @Test
  void decisionsAreJsonOnTheGridOfHops() throws IOException {
    List<byte[]> lines = new ArrayList<>();
    Evaluator evaluator = new Evaluator(model, DecoderSettings.of(AdaptMode.RECENTER));
    evaluator.onDecision(lines::add);
    evaluator.add(later);
    assertEquals(later.length() / 8 - 15, lines.size());
    ObjectMapper mapper = new ObjectMapper();
    for (int i = 0; i < lines.size(); i++) {
      JsonNode decision = mapper.readTree(lines.get(i));
      assertEquals(128 + 8L * i, decision.get("sample").asLong());
      assertEquals((127 + 8 * i) / 128.0, decision.get("time").asDouble(), 1e-8);
      assertEquals(
          1,
          decision.at("/probabilities/left").asDouble()
              + decision.at("/probabilities/right").asDouble(),
          1e-7);
      assertTrue(
          decision.get("probabilities").get(decision.get("label").asText()).asDouble() >= 0.5);
    }
  }

  @Test
  void falseCommandsOnARealPersonStayWithinTwiceTheNamedRate() {
    List<Path> calibration =
        IntStream.rangeClosed(1, 4)
            .mapToObj(i -> PublicData.file("left-right/calibration-" + i + ".edf"))
            .toList();
    Model real = Calibrator.calibrate(calibration, new CalibrationOptions(), Progress.NONE).model();
    Evaluator evaluator =
        new Evaluator(real, new DecoderSettings(AdaptMode.RECENTER, CommandMode.SELF_PACED, null));
    IntStream.rangeClosed(1, 3)
        .forEach(
            i ->
                evaluator.add(
                    Recordings.read(PublicData.file("left-right/feedback1-" + i + ".edf"))));
    Evaluation.Commands commands = evaluator.result().commands();
    assertTrue(commands.falsePerMinute() <= 4 && commands.hitRate() > 0.4, commands.toString());
  }

  private static Recording withEvents(List<Event> events) {
    return new Recording(
        later.format(), later.rateHz(), later.channels(), later.samples(), events, List.of());
  }

  private static Evaluation evaluate(Recording recording, AdaptMode mode) {
    Evaluator evaluator = new Evaluator(model, DecoderSettings.of(mode));
    evaluator.add(recording);
    return evaluator.result();
  }
}
