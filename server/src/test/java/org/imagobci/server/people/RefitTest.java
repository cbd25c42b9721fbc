package org.imagobci.server.people;

import static org.imagobci.server.people.Clinic.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A refit replaces a model only when it wins fairly, and only while the person is away. */
class RefitTest {
  private static final SimulationSettings CAP = SimulationSettings.of(8, 128);
  private static final List<String> HANDS = List.of("left", "right");
  private static final Instant FIRST_DAY = Instant.parse("2026-01-05T10:00:00Z");

  @TempDir Path data;
  private People people;
  private int day;

  @BeforeEach
  void open() {
    people = new People(data, Clinic.CLOCK);
    Clinic.play(people, "A", 1, 0);
  }

  @AfterEach
  void close() {
    people.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "glrsq", "dplm-mdm"})
  void aBetterModelTakesOverAndIsNotTestedOnWhatItLearnt(String decoder) throws IOException {
    useModel("left=770,right=769");
    record(12);
    record(10);
    people.edit("A", person -> person.withRefitDecoder(decoder));
    RefitOutcome outcome = Refit.run(people, "A", null, Prior.builtIn());
    assertTrue(outcome.replaced() && outcome.text().contains("latest 20 trials"), outcome.text());
    Model model = ModelFile.read(current());
    assertEquals(
        List.of(decoder, HANDS, 44),
        List.of(model.decoder(), model.classes(), model.score().trials()));
    assertTrue(
        Refit.run(people, "A", null, Prior.builtIn()).text().contains("0 newer ones, of 44"));
  }

  @Test
  void aModelThatIsAsGoodStays() throws IOException {
    Path model = useModel("left=769,right=770");
    // Day one teaches the refit the wrong way round.
    Recording run = run(12);
    List<Event> swapped =
        run.events().stream()
            .map(
                event ->
                    new Event(
                        event.onsetSeconds(),
                        0,
                        Map.of("769", "770", "770", "769")
                            .getOrDefault(event.code(), event.code())))
            .toList();
    save(
        new Recording(
            run.format(), run.rateHz(), run.channels(), run.samples(), swapped, List.of()));
    record(10);
    RefitOutcome outcome = Refit.run(people, "A", "mdm", Prior.builtIn());
    assertTrue(outcome.text().startsWith("The model stays. On the latest 20"), outcome.text());
    assertEquals(model, current());
    assertEquals(outcome, people.folder("A").read().lastRefit());
  }

  @Test
  void aSingleRecordingIsCutBetweenTwoTrials() {
    TrialRules rules = CueCodes.parse("left=769,right=770", 0.5, 4);
    Recording whole = run(25);
    HeldOut split = HeldOut.of(List.of(whole), 1, rules);
    assertEquals(25, HeldOut.trials(split.earlier().get(0), rules).size());
    assertEquals(25, HeldOut.trials(split.latest().get(0), rules).size());
    assertEquals(whole.length(), split.earlier().get(0).length() + split.latest().get(0).length());
    assertEquals(split.earlier(), split.unlearnt());
    assertRefused("4 newer ones, of 54", () -> HeldOut.of(List.of(whole, run(2)), 1, rules));
  }

  @Test
  void shortSessionsAreHeldOutTogetherUntilTheyHaveEnoughRestTrials() {
    TrialRules rules = CueCodes.parse("rest,right=770", 0.5, 4);
    List<Event> cues =
        IntStream.range(0, 20)
            .mapToObj(i -> new Event(5 * i, 4, i % 5 == 2 ? "rest" : "770"))
            .toList();
    Recording session =
        new Recording("simulated", 1, CAP.channels(), new float[8][100], cues, List.of());
    HeldOut split = HeldOut.of(Collections.nCopies(5, session), 5, rules);
    assertEquals(List.of(3, 2), List.of(split.earlier().size(), split.latest().size()));
  }

  @Test
  void aPersonWhoReturnsMeanwhileKeepsTheirModel() throws IOException {
    Path model = useModel("left=770,right=769");
    record(20);
    Refit underWay = new Refit(people, "A", "mdm", new CalibrationOptions());
    try (Visit visit = people.checkIn("A", "default")) {
      assertRefused("between sessions", () -> Refit.run(people, visit.id(), null, Prior.builtIn()));
      assertTrue(underWay.run().text().contains("came back"));
    }
    Clinic.play(people, "A", 1, 0);
    assertTrue(underWay.run().text().contains("came back"));
    assertEquals(List.of(model), Folders.list(model.getParent()));
    assertTrue(Refit.run(people, "A", "mdm", Prior.builtIn()).replaced());
  }

  @Test
  @Timeout(600)
  void theServiceRefitsWhomAnEarlierOneLeftAndSkipsWhatDoesNotFit() throws Exception {
    useModel("left=770,right=769");
    save(SimulatedSession.record(SimulationSettings.of(16, 250), 9, HANDS, 2));
    record(20);
    Clinic.write(data.resolve("people/A/recordings/damaged.xdf"), "XDF:");
    try (Refits refits = new Refits(people, "mdm", null, Duration.ZERO)) {
      while (people.folder("A").read().lastRefit() == null) {
        Thread.sleep(50);
      }
    }
    assertEquals("mdm", ModelFile.read(current()).decoder());
  }

  /** A model whose codes say which way round it has learnt the hands; it is cued as usual. */
  private Path useModel(String classes) throws IOException {
    Model fitted =
        Calibrator.calibrateRecordings(
                List.of(run(8)),
                new CalibrationOptions().decoder("tangent").classes(classes),
                (step, done) -> {})
            .model();
    TrialRules usual = CueCodes.parse("left=769,right=770", 0.5, 4);
    Path file = Folders.create(data.resolve("people/A/models")).resolve("model-1.imago");
    ModelFile.write(
        file,
        new Model(
            fitted.decoder(),
            usual,
            fitted.montage(),
            fitted.layout(),
            fitted.classifier(),
            fitted.safeguards(),
            fitted.score()));
    try (Visit visit = people.checkIn("A", "default")) {
      return visit.use(dated(file), AdaptMode.RECENTER);
    }
  }

  private Recording run(int trialsPerClass) {
    return SimulatedSession.record(CAP, ++day, HANDS, trialsPerClass);
  }

  private void record(int trialsPerClass) throws IOException {
    save(run(trialsPerClass));
  }

  private void save(Recording recording) throws IOException {
    dated(Clinic.write(data.resolve("people/A/recordings/run-" + ++day + ".xdf"), recording));
  }

  private Path dated(Path file) throws IOException {
    return Files.setLastModifiedTime(file, FileTime.from(FIRST_DAY.plus(Duration.ofDays(day))));
  }

  private Path current() {
    PersonFolder folder = people.folder("A");
    return folder.model(folder.read().model()).orElseThrow();
  }
}
