package org.imagobci.calibration.calibrate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.train.Clouds;
import org.imagobci.core.geometry.Spd;
import org.imagobci.io.format.CovarianceFile;
import org.junit.jupiter.api.Test;

class CovarianceTrialsTest {
  private final List<DMatrixRMaj> covariances =
      new ArrayList<>(
          Clouds.run(0, 3, 30, Clouds.mixing(1)).stream()
              .map(trial -> trial.windows().get(0)[0])
              .toList());

  private Trials trials(String... classes) {
    List<String> labels = IntStream.range(0, 30).mapToObj(i -> classes[i % 3]).toList();
    return CovarianceTrials.of(
        List.of("a.npz"),
        List.of(new CovarianceFile(covariances, labels)),
        new CalibrationOptions());
  }

  @Test
  void everyLabelIsAClassAndStandardCodesGetTheirNames() {
    assertEquals(List.of("left", "right", "rest"), trials("rest", "770", "Left").rules().classes());
    assertEquals(List.of("0", "1", "2"), trials("2", "0", "1").rules().classes());
  }

  @Test
  void dropsFlatDuplicatedAndAverageReferencedChannelsInAnyUnit() {
    // Six channels less their mean, then a copy of the first, then a dead one.
    DMatrixRMaj wiring = new DMatrixRMaj(8, 6);
    for (int i = 0; i < 7 * 6; i++) {
      wiring.set(i, 1e-6 * ((i / 6 % 6 == i % 6 ? 1 : 0) - 1.0 / 6));
    }
    covariances.replaceAll(covariance -> Spd.congruence(wiring, covariance));
    Trials trials = trials("a", "b", "c");
    assertEquals(List.of(0, 1, 2, 3, 4), trials.channels().montage().used());
    assertEquals("flat", trials.channels().rejected().get(2).reason());
    assertTrue(
        new Validation(trials, new CalibrationOptions())
                .run(trials, Progress.NONE)
                .confusion()
                .accuracy()
            > 0.7);
  }

  @Test
  void warnsOfClassesInBlocks() {
    assertEquals(List.of(), trials("a", "b", "c").allWarnings());
    List<String> sorted = IntStream.range(0, 30).mapToObj(i -> i < 15 ? "a" : "b").toList();
    Trials blocks =
        CovarianceTrials.of(
            List.of("a.npz"),
            List.of(new CovarianceFile(covariances, sorted)),
            new CalibrationOptions());
    assertTrue(blocks.allWarnings().get(0).contains("blocks"));
  }

  @Test
  void setsAsideWhatIsNoCovarianceOrFarOff() {
    CommonOps_DDRM.scale(-1, covariances.get(2));
    CommonOps_DDRM.scale(100, covariances.get(7));
    List<Summary.RejectedTrial> rejected = trials("a", "b", "c").rejected();
    assertEquals(List.of(3, 8), rejected.stream().map(Summary.RejectedTrial::trial).toList());
    assertTrue(rejected.get(0).reason().contains("not positive definite"));
  }
}
