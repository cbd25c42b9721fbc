package org.imagobci.calibration.paper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Scored;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.paper.Elm;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.restore.Classifiers;
import org.junit.jupiter.api.Test;

/** The quick ways of training agree with the plain ones. */
class ShortcutsTest {
  private final TrainingSet session = new Person().session(20);
  private final Samples samples =
      Samples.of(
          session.withTrials(
              session.trials().stream()
                  .map(trial -> new Example(trial.label(), 0, trial.windows().subList(0, 1)))
                  .toList()),
          1,
          1);
  private final int[] labels = samples.labels().values();

  @Test
  void glrsqInTangentSpacesEndsWhereGeodesicStepsDo() {
    int epochs = 20;
    DMatrixRMaj[] means = samples.classMeans(1e-6);
    DMatrixRMaj[] exact =
        GlrsqMethod.trainExactly(
                samples,
                GlrsqMethod.anchors(samples),
                new GlrsqMethod.Schedule(1, epochs, false),
                1)
            .parameters()
            .series("prototype");
    DMatrixRMaj[] quick =
        GlrsqMethod.train(
                samples,
                GlrsqMethod.anchors(samples),
                new GlrsqMethod.Schedule(1, epochs, false),
                1)
            .parameters()
            .series("prototype");
    for (int k = 0; k < Person.CLASSES; k++) {
      assertTrue(Spd.distance(exact[k], quick[k]) < 0.15 * Spd.distance(exact[k], means[k]));
    }
  }

  @Test
  void fixedPrototypesAndEpochsAreUsedWithExactSteps() {
    Trainer.Fit fit =
        PaperTrainers.ALL.get("glrsq").fit(session, new Trainer.Options(null, 1, 3, 5));
    assertEquals(Map.of("prototypes", "3", "epochs", "5", "steps", "exact"), fit.choices());
    long right =
        session.trials().stream()
            .filter(trial -> Scored.by(fit.classifier(), trial).predicted() == trial.label())
            .count();
    assertTrue(right > 0.8 * session.trials().size(), right + " right");
  }

  @Test
  void theElmKernelScoresAsTheElmDoes() {
    double[][] vectors = samples.tangents(samples.centres()).vectors();
    int[] training = IntStream.range(0, 40).toArray();
    double[] expected = new ElmKernel(vectors, samples.labels(), 3).fit(training, 0.01).apply(50);
    assertArrayEquals(
        expected, Person.scores(elm(training), samples.trials().get(50).get(0)), 1e-9);
  }

  @Test
  void anElmForgetsItsOldestTrialsAndStillRestores() {
    Classifier elm = elm(samples.labels().all());
    Person person = new Person();
    for (int i = 0; i < 140; i++) {
      elm.learn(Person.mean(person.trial(1)), 1);
    }
    assertEquals(20 + 150 + 20, elm.parameters().indices("labels").length);
    DMatrixRMaj[] window = samples.trials().get(0).get(0);
    assertArrayEquals(
        Person.scores(Classifiers.restore(elm.parameters()), window),
        Person.scores(elm, window),
        1e-9);
  }

  @Test
  void learningOnTrialMeansKeepsAMeanAtTheSizeOfItsWindows() {
    Samples windows = Samples.of(session, 1, 1);
    // For Wishart matrices of 5 rows, E log det / 5 is about −3 / samples: −3/30 against −3/90.
    assertEquals(Math.exp(-3 / 30.0 + 3 / 90.0), windows.trialScale(0), 0.015);
  }

  private Classifier elm(int[] training) {
    DMatrixRMaj[] centres = samples.centres();
    return Elm.fit(
        centres,
        IntStream.range(0, 15).toArray(),
        Rows.matrix(samples.tangents(centres).vectors(), training),
        samples.labels().at(training),
        0.01,
        3);
  }
}
