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
import java.util.stream.Stream;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Exit codes and messages of the command line. */
class ImagoTest {
  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "calibrat",
        "evaluate",
        "evaluate m f --adapt often",
        "evaluate m f --false-commands 0"
      })
  void wrongUsageExitsWithTwo(String line) {
    assertEquals(2, run(line.isEmpty() ? new String[0] : line.split(" ")));
    assertEquals("", out.toString());
    assertFalse(err.toString().isBlank());
  }

  @Test
  void aCommandsHelpIsTheSameWhenItAloneIsRead() {
    Imago.commandLine()
        .getSubcommands()
        .forEach(
            (name, command) ->
                assertEquals(
                    command.getUsageMessage(),
                    Imago.commandLine(name).getSubcommands().get(name).getUsageMessage()));
    assertEquals(1, Imago.commandLine("serve").getSubcommands().size());
    assertEquals(0, run("help", "inspect"));
    assertTrue(out.toString().contains("imago inspect"), out.toString());
  }

  @Test
  void aFailureIsOneLineThatNamesTheCause() throws IOException {
    Path model = Files.writeString(folder.resolve("@notes.imago"), "not a model");
    assertEquals(1, run("evaluate", model.toString(), "any.edf"));
    assertEquals(1, err.toString().lines().count());
    assertTrue(err.toString().contains("not an Imago model"), err.toString());
  }

  @Test
  void evaluatePrintsTheContractsFieldsAndNeverOverwritesAnInput() throws IOException {
    String model = folder.resolve("model.imago").toString();
    String recording = PublicData.file("physionet/S001R04.edf").toString();
    assertEquals(
        0,
        run(
            "calibrate",
            recording,
            "-o",
            model,
            "--decoder",
            "mdm",
            "--classes",
            "left=T1,right=T2",
            "--channels",
            "C3,Cz,C4"));
    out.getBuffer().setLength(0);
    assertEquals(0, run("evaluate", model, recording, "--json"));
    JsonNode result = new ObjectMapper().readTree(out.toString());
    assertEquals(15, result.get("trials").asInt());
    Stream.of("accuracy", "kappa", "window_accuracy", "p_value", "confusion", "commands")
        .forEach(field -> assertTrue(result.has(field), field));
    assertEquals(1, run("evaluate", model, recording, "--decisions", model));
    assertEquals("mdm", ModelFile.read(Path.of(model)).decoder());
  }

  private int run(String... arguments) {
    CommandLine commandLine =
        Imago.commandLine(arguments)
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true));
    return Imago.run(commandLine, arguments);
  }
}
