package org.imagobci.calibration.prior;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.PriorBuilder;
import org.imagobci.calibration.calibrate.Sessions;
import org.imagobci.calibration.calibrate.Summary;
import org.imagobci.calibration.model.PriorFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.command.IdleDetector;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.geometry.TangentSpace;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.io.format.ReadOptions;
import org.imagobci.io.recording.Recording;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;

class PriorTest {
  private static final List<String> CAP = List.of("C3", "Cz", "C4");
  private static final List<String> HANDS = List.of("left", "right");
  private static final List<View> BROAD = List.of(new View(Prior.BANDS.get(0), 16, 0));

  /** The score for the right hand of a tangent vector with these log powers. */
  private static double rightHand(Prior prior, List<String> cap, double... logPowers) {
    double[] vector = new double[TangentSpace.size(cap.size()) + 1];
    TangentSpace.pack(CommonOps_DDRM.diag(logPowers), vector, 0);
    double[] scores = new double[2];
    prior.readout(cap, HANDS, BROAD).orElseThrow().start().score(vector, scores);
    return scores[1];
  }

  @Test
  void treatsBothHemispheresAlike() {
    double fallAtC3 = rightHand(Prior.builtIn(), CAP, -1, 0, 0);
    assertTrue(fallAtC3 > 0);
    assertEquals(-fallAtC3, rightHand(Prior.builtIn(), CAP, 0, 0, -1), 1e-9);
    assertEquals(fallAtC3, rightHand(Prior.builtIn(), List.of("C4", "C3", "Cz"), 0, -1, 0), 1e-9);
  }

  @Test
  void takesEachElectrodeFromThePeopleWhoHaveIt() {
    PriorFile.Member narrow = member("A", List.of("C3", "C4"), 0.5, 1);
    PriorFile.Member wide = member("B", List.of("C3", "C4", "CP3", "CP4"), 0.5, 1, 0.5, 1);
    Prior prior = Prior.of(new PriorFile("", List.of(narrow, wide)));
    List<String> cap = List.of("C3", "C4", "CP3", "CP4", "Fz");
    assertEquals(
        rightHand(prior, cap, -1, 0, 0, 0, 0), rightHand(prior, cap, 0, 0, -1, 0, 0), 1e-9);
    assertEquals(0, rightHand(prior.without("B"), cap, 0, 0, -1, 0, -1), 1e-9);
    assertTrue(prior.readout(cap, List.of("rest", "right"), BROAD).isEmpty());
    assertThrows(ImagoException.class, () -> prior.without("C"));
  }

  @Test
  void findsEffortInAFallOfPowerOnACalibratedPersonsScale() {
    DMatrixRMaj mean = CommonOps_DDRM.diag(900, 40, 10, 20);
    IdleDetector effort =
        new IdleDetector(
            Prior.builtIn()
                .effort(
                    List.of("Fp1", "C3", "Cz", "C4"),
                    Starter.rules("left,right"),
                    new Layout(10, BROAD, 0),
                    List.of(Baseline.of(0, mean, List.of(mean, mean)))));
    double[] logOdds =
        Stream.of(
                mean,
                CommonOps_DDRM.diag(1, 40, 10, 20),
                CommonOps_DDRM.diag(900, 20, 10, 20),
                CommonOps_DDRM.diag(900, 40, 10, 10))
            .mapToDouble(window -> effort.logOdds(new DMatrixRMaj[] {window}))
            .toArray();
    assertTrue(logOdds[2] > 0.1);
    assertArrayEquals(new double[] {0, 0, logOdds[2], logOdds[2]}, logOdds, 1e-6);
  }

  @Test
  void autoWeighsThePriorOnlyWhereItIsGivenAndTheClassesAreKnown() {
    Recording run = Sessions.run(128, 1, 8);
    Summary summary = Sessions.calibrate(new CalibrationOptions(), run).summary();
    assertTrue(summary.candidates().get("other people's prior") > 0.7, summary.toString());
    for (CalibrationOptions options :
        List.of(
            new CalibrationOptions().prior(Prior.NONE),
            new CalibrationOptions().classes("open=769,close=770"))) {
      assertFalse(
          Sessions.calibrate(options, run)
              .summary()
              .candidates()
              .containsKey("other people's prior"));
    }
  }

  @Test
  void theBuiltInIsSmallCreditedAndWhatTheBuilderGives() throws IOException {
    try (InputStream in = PriorFile.class.getResourceAsStream("physionet.prior")) {
      assertTrue(in.readAllBytes().length < 3_000_000);
    }
    PriorFile shipped = Prior.builtIn().statistics();
    assertTrue(shipped.credit().contains("PhysioNet") && shipped.credit().contains("License"));
    List<Path> runs =
        Stream.of("03", "04", "07", "08", "11", "12")
            .map(run -> PublicData.file("physionet/S006R" + run + ".edf"))
            .toList();
    PriorFile.Member built =
        PriorBuilder.summarise(
            "S006", runs, Map.of("T0", "rest", "T1", "left", "T2", "right"), ReadOptions.NONE);
    PriorFile.Member stored = shipped.people().get(Prior.builtIn().people().indexOf("S006"));
    assertEquals(stored.electrodes(), built.electrodes());
    for (String name : Prior.CLASSES) {
      assertTrue(
          MatrixFeatures_DDRM.isIdentical(
              stored.classMeans().get(name).get(1), built.classMeans().get(name).get(1), 1e-3),
          name);
    }
  }

  /** Someone whose right hand leaves these powers, and whose left leaves all at 1. */
  private static PriorFile.Member member(String id, List<String> electrodes, double... powers) {
    return new PriorFile.Member(
        id,
        electrodes,
        Map.of(
            "left", Collections.nCopies(4, CommonOps_DDRM.identity(powers.length)),
            "right", Collections.nCopies(4, CommonOps_DDRM.diag(powers))));
  }
}
