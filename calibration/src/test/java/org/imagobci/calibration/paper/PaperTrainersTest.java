package org.imagobci.calibration.paper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.restore.Classifiers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every decoder promises, on simulated covariances. */
class PaperTrainersTest {
  private static final Trainer.Options CHOOSE = new Trainer.Options(null, 1);
  private static final TrainingSet TRAINING = new Person().session(15);
  private static final List<Example> LATER = new Person().session(65).trials().subList(45, 195);
  private static final DMatrixRMaj[] WINDOW = LATER.get(0).windows().get(0);
  private static final Map<String, Classifier> FITTED = new HashMap<>();

  static Set<String> decoders() {
    return PaperTrainers.ALL.keySet();
  }

  static List<String> learners() {
    return decoders().stream().filter(name -> !Set.of("csp-lda", "rsodsf").contains(name)).toList();
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void decodesLaterTrials(String name) {
    assertTrue(Person.accuracy(fitted(name), LATER) > 0.85);
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void shuffledLabelsScoreChance(String name) {
    Classifier classifier = fit(name, TRAINING.withTrials(shuffled(TRAINING.trials())));
    // Three standard deviations for 150 trials of three classes.
    assertEquals(1 / 3.0, Person.accuracy(classifier, shuffled(LATER)), 0.12);
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void isTheSameWhenFittedAgainOrInVolts(String name) {
    double[] expected = Person.scores(fitted(name), WINDOW);
    assertArrayEquals(expected, Person.scores(fit(name, TRAINING), WINDOW));
    TrainingSet volts = new Person(5, 1e-6, 7).session(16);
    Classifier inVolts = fit(name, new Person(5, 1e-6, 7).session(15));
    DMatrixRMaj[] inMicrovolts = new Person().session(16).trials().get(47).windows().get(0);
    assertArrayEquals(
        Person.scores(fitted(name), inMicrovolts),
        Person.scores(inVolts, volts.trials().get(47).windows().get(0)),
        1e-3);
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void scoresTheSameOnceRestored(String name) {
    Classifier original = fitted(name);
    LATER.subList(0, 6).forEach(trial -> original.learn(Person.mean(trial), trial.label()));
    Classifier restored = Classifiers.restore(original.parameters());
    assertArrayEquals(Person.scores(original, WINDOW), Person.scores(restored, WINDOW), 1e-12);
    assertEquals(original.uncertainty(), restored.uncertainty());
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void transportActsAsACongruenceInScoringAndLearning(String name) {
    Classifier plain = fitted(name);
    Classifier transported = fitted(name);
    Random random = new Random(8);
    DMatrixRMaj[] transforms = new DMatrixRMaj[WINDOW.length];
    for (int view = 0; view < WINDOW.length; view++) {
      transforms[view] = RandomMatrices_DDRM.rectangle(5, 5, -0.2, 0.2, random);
      CommonOps_DDRM.addEquals(transforms[view], CommonOps_DDRM.identity(5));
      transported.transport(view, WINDOW[view]);
      transported.transport(view, transforms[view]);
    }
    DMatrixRMaj[] trial = Person.mean(LATER.get(1));
    plain.learn(moved(transforms, trial), 0);
    transported.learn(trial, 0);
    assertArrayEquals(
        Person.scores(plain, moved(transforms, WINDOW)), Person.scores(transported, WINDOW), 1e-8);
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void scoringAndTransportAllocateNothing(String name) {
    Classifier classifier = fitted(name);
    DMatrixRMaj identity = CommonOps_DDRM.identity(5);
    double[] scores = new double[Person.CLASSES];
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    // The JVM itself allocates now and then while it compiles, so the best round counts.
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 50 && least > 0; round++) {
      long before = thread.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 20; i++) {
        classifier.transport(0, identity);
        classifier.score(WINDOW, scores);
      }
      least = Math.min(least, thread.getCurrentThreadAllocatedBytes() - before);
    }
    assertEquals(0, least);
  }

  @ParameterizedTest
  @MethodSource("learners")
  void learnsNewMeaningsOfItsClassesAndLeavesItsCopyAlone(String name) {
    Classifier classifier = fitted(name);
    Classifier copy = classifier.copy();
    double[] before = Person.scores(copy, WINDOW);
    Person person = new Person();
    // From now on the third class is cued for doing nothing.
    List<Example> trials =
        IntStream.range(0, 330)
            .mapToObj(i -> new Example(i % 3, 0, person.trial(i % 3 == 2 ? -1 : i % 3).windows()))
            .toList();
    trials.subList(0, 180).forEach(trial -> classifier.learn(Person.mean(trial), trial.label()));
    List<Example> test = trials.subList(180, 330);
    assertTrue(classifier.learns());
    assertTrue(Person.accuracy(classifier, test) > Person.accuracy(copy, test) + 0.03);
    assertArrayEquals(before, Person.scores(copy, WINDOW));
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void copesWithOneTrialAClassAndWithOneChannel(String name) {
    for (TrainingSet set : List.of(new Person().session(1), new Person(1, 1, 9).session(3))) {
      double[] scores = Person.scores(fit(name, set), set.trials().get(0).windows().get(0));
      assertTrue(Arrays.stream(scores).allMatch(Double::isFinite));
    }
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void decodesDespiteADuplicatedAndAFlatChannel(String name) {
    Classifier classifier =
        fit(
            name,
            new TrainingSet(Person.CLASSES, Person.VIEWS, singular(TRAINING.trials()), List.of()));
    assertTrue(Person.accuracy(classifier, singular(LATER)) > 0.8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fb-elm-ts-re", "rsodsf"})
  void aSingleViewStillDecodesAndIsMentioned(String name) {
    TrainingSet single =
        new TrainingSet(Person.CLASSES, Person.VIEWS.subList(0, 1), TRAINING.trials(), List.of());
    Trainer.Fit fit = PaperTrainers.ALL.get(name).fit(single, CHOOSE);
    assertTrue(fit.choices().get("views").startsWith("one band"));
    assertTrue(Person.accuracy(fit.classifier(), LATER) > 0.85);
  }

  @Test
  void onlyRsodsfHasAnUncertainty() {
    for (String name : decoders()) {
      Classifier classifier = fitted(name);
      Person.scores(classifier, WINDOW);
      double uncertainty = classifier.uncertainty();
      assertTrue(
          name.equals("rsodsf") ? uncertainty > 0 && uncertainty < 1 : Double.isNaN(uncertainty));
    }
    assertFalse(fitted("rsodsf").learns());
  }

  @Test
  void aFixedDimensionIsUsedIfItIsBelowTheChannels() {
    Trainer trainer = PaperTrainers.ALL.get("dplm-mdm");
    assertEquals("1", trainer.fit(TRAINING, new Trainer.Options(1, 1)).choices().get("dimension"));
    ImagoException refusal =
        assertThrows(ImagoException.class, () -> trainer.fit(TRAINING, new Trainer.Options(5, 1)));
    assertTrue(refusal.getMessage().contains("below the 5 usable channels"));
  }

  private static Classifier fitted(String name) {
    return FITTED.computeIfAbsent(name, key -> fit(name, TRAINING)).copy();
  }

  private static Classifier fit(String name, TrainingSet set) {
    return PaperTrainers.ALL.get(name).fit(set, CHOOSE).classifier();
  }

  private static List<Example> shuffled(List<Example> trials) {
    List<Example> others = new ArrayList<>(trials);
    Collections.shuffle(others, new Random(10));
    return IntStream.range(0, trials.size())
        .mapToObj(i -> new Example(others.get(i).label(), 0, trials.get(i).windows()))
        .toList();
  }

  /** Adds a copy of the first channel and a flat one, and shrinks as the front end does. */
  private static List<Example> singular(List<Example> trials) {
    DMatrixRMaj wiring = CommonOps_DDRM.identity(7, 5);
    wiring.set(5, 0, 1);
    UnaryOperator<DMatrixRMaj[]> rewire =
        window ->
            Arrays.stream(window)
                .map(c -> Spd.shrink(Spd.congruence(wiring, c), 1e-3))
                .toArray(DMatrixRMaj[]::new);
    return trials.stream()
        .map(t -> new Example(t.label(), 0, t.windows().stream().map(rewire).toList()))
        .toList();
  }

  private static DMatrixRMaj[] moved(DMatrixRMaj[] transforms, DMatrixRMaj[] window) {
    return IntStream.range(0, window.length)
        .mapToObj(view -> Spd.congruence(transforms[view], window[view]))
        .toArray(DMatrixRMaj[]::new);
  }
}
