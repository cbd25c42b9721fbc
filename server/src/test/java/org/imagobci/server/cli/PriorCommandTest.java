package org.imagobci.server.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PriorCommandTest {
  private static final String GRAZ_CAP =
      "Fz,FC3,FC1,FCz,FC2,FC4,C5,C3,C1,Cz,C2,C4,C6,CP3,CP1,CPz,CP2,CP4,P1,Pz,P2,POz";

  @TempDir Path folder;

  private StringWriter out = new StringWriter();
  private StringWriter err = new StringWriter();

  private int imago(Object... arguments) {
    out = new StringWriter();
    err = new StringWriter();
    return Imago.run(
        Imago.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err)),
        Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
  }

  private double balancedAccuracy() throws IOException {
    return new ObjectMapper().readTree(out.toString()).get("balanced_accuracy").asDouble();
  }

  @Test
  void aClinicsFoldersGiveAPriorThatTheStarterUses() throws IOException {
    Path mirrored = Files.createDirectories(folder.resolve("P1/recordings"));
    for (String name : List.of("calibration-1.edf", "calibration-2.edf")) {
      Files.copy(PublicData.file("left-right/" + name), mirrored.resolve(name));
    }
    Files.writeString(mirrored.resolveSibling("person.json"), "{}");
    Path empty = Files.createDirectory(folder.resolve("P2"));
    Path prior = folder.resolve("clinic.prior");
    assertEquals(0, imago("prior", mirrored.getParent(), empty, "-o", prior), err.toString());
    assertTrue(err.toString().contains("P2 is left out"), err.toString());
    assertEquals(List.of("P1"), Prior.read(prior).people());
    assertTrue(out.toString().contains("left, rest, right"), out.toString());

    Path later = PublicData.file("left-right/calibration-4.edf");
    assertEquals(0, imago("evaluate", "starter", later, "--json"), err.toString());
    double fromPhysioNet = balancedAccuracy();
    assertEquals(
        0, imago("evaluate", "starter", later, "--prior", prior, "--json"), err.toString());
    assertTrue(balancedAccuracy() > fromPhysioNet + 0.2, out + " against " + fromPhysioNet);

    assertEquals(1, imago("evaluate", "starter", later, "--prior", prior, "--leave-out", "P1"));
    assertTrue(err.toString().contains("Nobody in the prior"), err.toString());
  }

  @Test
  void writesNothingFromRecordingsWithoutKnownCues() {
    Path prior = folder.resolve("clinic.prior");
    assertEquals(1, imago("prior", PublicData.file("physionet/S006R04.edf"), "-o", prior));
    assertTrue(err.toString().contains("--classes"), err.toString());
    assertFalse(Files.exists(prior));
  }

  @Test
  void theStarterTakesCovariancesOnceTheirElectrodesAreNamed() throws IOException {
    Path file = PublicData.file("bci-iv-2a/A03T.npz");
    assertEquals(1, imago("evaluate", "starter", file));
    assertTrue(err.toString().contains("--montage"), err.toString());
    assertEquals(2, imago("evaluate", "starter", file, "--classes", "feet,tongue"));
    assertEquals(
        0, imago("evaluate", "starter", file, "--montage", GRAZ_CAP, "--json"), err.toString());
    assertTrue(balancedAccuracy() > 0.85, out.toString());
  }
}
