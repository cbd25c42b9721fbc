package org.imagobci.calibration.tangent;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.train.Clouds;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Scored;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.restore.Classifiers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TangentDecodersTest {
  private static final Trainer.Options FREE = new Trainer.Options(null, 1);
  private static final DMatrixRMaj CAP = Clouds.mixing(1);
  private static final TrainingSet SET = Clouds.set(3, Clouds.run(0, 3, 45, CAP));
  private static final List<Example> LATER = Clouds.run(9, 3, 150, CAP);

  static Stream<Trainer> trainers() {
    return Stream.of(new TangentTrainer(), new AutoTrainer());
  }

  private static double accuracy(Classifier classifier, List<Example> trials) {
    return trials.stream().filter(trial -> Scored.by(classifier, trial).correct()).count()
        / (double) trials.size();
  }

  private static double[] scores(Classifier classifier) {
    return Scored.by(classifier, LATER.get(0)).mean();
  }

  private static void teach(Classifier classifier, List<Example> trials) {
    trials.forEach(trial -> classifier.learn(trial.windows().get(0), trial.label()));
  }

  @ParameterizedTest
  @MethodSource("trainers")
  void decodesNewTrials(Trainer trainer) {
    assertTrue(accuracy(trainer.fit(SET, FREE).classifier(), LATER) > 0.95);
  }

  @ParameterizedTest
  @MethodSource("trainers")
  void copiesAndStoredFormsKeepWhatWasLearntAndNothingLater(Trainer trainer) {
    Classifier classifier = trainer.fit(SET, FREE).classifier();
    teach(classifier, LATER.subList(0, 9));
    double[] before = scores(classifier);
    List<Classifier> twins =
        List.of(classifier.copy(), Classifiers.restore(classifier.parameters()));
    teach(classifier, LATER.subList(9, 18));
    for (Classifier twin : twins) {
      assertArrayEquals(before, scores(twin), 1e-12);
      teach(twin, LATER.subList(9, 18));
      assertArrayEquals(scores(classifier), scores(twin), 1e-12);
    }
  }

  @ParameterizedTest
  @MethodSource("trainers")
  void aTransportUndoesAMovedCap(Trainer trainer) {
    Classifier classifier = trainer.fit(SET, FREE).classifier();
    double[] before = scores(classifier);
    DMatrixRMaj move = Clouds.mixing(2);
    Example moved = Clouds.run(9, 3, 1, CommonOps_DDRM.mult(move, CAP, null)).get(0);
    classifier.transport(0, Spd.inverse(move));
    assertArrayEquals(before, Scored.by(classifier, moved).mean(), 1e-8);
  }

  @ParameterizedTest
  @MethodSource("trainers")
  void scoringAllocatesNothing(Trainer trainer) {
    Classifier classifier = trainer.fit(SET, FREE).classifier();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    DMatrixRMaj[] window = LATER.get(0).windows().get(0);
    double[] scores = new double[3];
    long deadline = System.nanoTime() + 120_000_000_000L;
    long allocated;
    // Vectors are objects until their loops are compiled.
    do {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 500; i++) {
        classifier.score(window, scores);
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    } while (allocated > 0 && System.nanoTime() < deadline);
    assertEquals(0, allocated);
  }

  @Test
  void learnsAChangeThatRecentringCannotSee() {
    Classifier classifier = new TangentTrainer().fit(SET, FREE).classifier();
    DMatrixRMaj sourcesSwapped =
        CommonOps_DDRM.extract(
            CAP, new int[] {0, 1, 2, 3, 4, 5}, 6, new int[] {3, 4, 5, 0, 1, 2}, 6, null);
    List<Example> changed = Clouds.run(4, 3, 150, sourcesSwapped);
    assertTrue(accuracy(classifier, changed.subList(90, 150)) < 0.7);
    teach(classifier, changed.subList(0, 90));
    assertTrue(accuracy(classifier, changed.subList(90, 150)) > 0.85);
  }

  @Test
  void stopsLearningAClassThatIsFarAhead() {
    Classifier classifier = new TangentTrainer().fit(SET, FREE).classifier();
    List<Example> oneClass = LATER.stream().filter(trial -> trial.label() == 1).toList();
    teach(classifier, oneClass);
    double[] before = scores(classifier);
    teach(classifier, oneClass);
    assertArrayEquals(before, scores(classifier), 1e-4);
    assertTrue(accuracy(classifier, LATER) > 0.95);
  }

  @Test
  void aChangedGainBetweenRunsIsAlignedAway() {
    List<Example> trials = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      DMatrixRMaj cap = CAP.copy();
      CommonOps_DDRM.scaleCol(run == 0 ? 4 : 0.25, cap, 0);
      CommonOps_DDRM.scaleCol(run == 0 ? 0.25 : 4, cap, 1);
      trials.addAll(Clouds.run(run, 3, 24, cap));
    }
    assertTrue(
        accuracy(new TangentTrainer().fit(Clouds.set(3, trials), FREE).classifier(), LATER) > 0.9);
  }

  @Test
  void autoNamesWhatItCompared() {
    Trainer.Fit fit = new AutoTrainer().fit(SET, FREE);
    assertEquals(
        List.of("tangent, dimension 6", "tangent, dimension 4", "mdm, dimension 6"),
        List.copyOf(fit.candidates().keySet()));
    assertTrue(fit.candidates().keySet().containsAll(fit.choices().keySet()));
  }

  @Test
  void refusesMoreDimensionsThanChannels() {
    ImagoException refusal =
        assertThrows(
            ImagoException.class, () -> new AutoTrainer().fit(SET, new Trainer.Options(7, 1)));
    assertTrue(refusal.getMessage().contains("1 to 6"), refusal.getMessage());
  }
}
