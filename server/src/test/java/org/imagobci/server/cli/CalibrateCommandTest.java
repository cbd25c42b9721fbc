package org.imagobci.server.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrateCommandTest {
  @TempDir Path folder;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private Path model() {
    return folder.resolve("me.imago");
  }

  private int calibrate(Object... arguments) {
    Stream<Object> all = Stream.concat(Stream.of("calibrate", "-o", model()), Stream.of(arguments));
    return Imago.run(
        Imago.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err)),
        all.map(String::valueOf).toArray(String[]::new));
  }

  @Test
  void writesTheModelTheReportAndOneJsonValue() throws IOException {
    Path report = folder.resolve("report.html");
    Path file = PublicData.file("bci-iv-2a/A03T.npz");
    assertEquals(
        0, calibrate(file, "--decoder", "tangent", "--json", "--report", report), err.toString());
    JsonNode result = new ObjectMapper().readTree(out.toString());
    assertEquals("tangent", result.get("decoder").asText());
    assertEquals("[\"left\",\"right\",\"feet\",\"tongue\"]", result.get("classes").toString());
    assertEquals(288, result.get("trials").asInt());
    assertTrue(result.get("cv_kappa").asDouble() > 0.7 && result.get("above_chance").asBoolean());
    assertTrue(result.get("p_value").asDouble() < 1e-9);
    assertEquals(result.get("cv_accuracy").asDouble(), ModelFile.read(model()).score().accuracy());
    assertTrue(Files.readString(report).contains("Above chance"));
  }

  @Test
  void takesChannelsWithCommasOrSpacesAndPrintsAVerdict() {
    Path file = PublicData.file("physionet/S001R06.edf");
    assertEquals(
        0,
        calibrate(file, "--classes", "hands=T1,feet=T2", "--channels", "C3,Cz", "C4"),
        err.toString());
    assertEquals(List.of("C3..", "Cz..", "C4.."), ModelFile.read(model()).montage().usedLabels());
    assertTrue(out.toString().contains("of 15 held-out trials were right"), out.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--decoder best",
        "--trial 4:1",
        "--trial 4",
        "--band 30:8",
        "--window 0",
        "--window NaN",
        "--dimension 0",
        "--rate -1",
        "--false-commands 0",
        "--classes left=T1",
        "--search --band 8:30"
      })
  void wrongUsageExitsWithTwoBeforeAnyFileIsRead(String flags) {
    assertEquals(2, calibrate((Object[]) ("absent.edf " + flags).split(" ")), err.toString());
  }

  @Test
  void refusesTheSameRecordingTwice() {
    Path file = PublicData.file("bci-iv-2a/A03T.npz");
    assertEquals(1, calibrate(file, file));
    assertTrue(err.toString().contains("the same recording"), err.toString());
    assertFalse(Files.exists(model()));
  }

  @Test
  void neverOverwritesItsInput() throws IOException {
    Files.writeString(model(), "a recording");
    assertEquals(1, calibrate(model()));
    assertTrue(err.toString().contains("would overwrite the input"), err.toString());
    assertEquals("a recording", Files.readString(model()));
  }
}
