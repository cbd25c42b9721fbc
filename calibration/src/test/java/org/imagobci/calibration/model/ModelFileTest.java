package org.imagobci.calibration.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Models survive the file, and damage is named. */
class ModelFileTest {
  private static Model model;
  @TempDir Path folder;

  @BeforeAll
  static void calibrate() {
    model =
        Calibrator.calibrateRecordings(
                List.of(simulated(1)), new CalibrationOptions().decoder("mdm"), Progress.NONE)
            .model();
  }

  @Test
  void aModelReadBackDecidesTheSame() {
    assertEquals(decisions(model), decisions(ModelFile.read(saved())));
  }

  @Test
  void writingWhatWasReadGivesTheSameBytes() {
    Path again = folder.resolve("again.imago");
    ModelFile.write(again, ModelFile.read(saved()));
    assertEquals(ModelFile.fingerprint(saved()), ModelFile.fingerprint(again));
  }

  @Test
  void aNewerFormatIsRefusedByItsNumber() throws IOException {
    assertRefused(
        edited(json -> json.replace("\"format_version\" : 1", "\"format_version\" : 7")),
        "format version 7");
  }

  @Test
  void aMissingFieldIsNamed() throws IOException {
    assertRefused(edited(json -> json.replace("hop_samples", "hop")), "hop_samples");
  }

  @Test
  void partsThatDoNotFitAreFoundBeforeUse() throws IOException {
    assertRefused(
        edited(json -> json.replace("\"used_channels\" : [ 0, ", "\"used_channels\" : [ ")),
        "damaged");
  }

  @Test
  void missingCutAndForeignFilesAreRefused() throws IOException {
    assertRefused(folder.resolve("none.imago"), "no such file");
    assertRefused(Files.writeString(folder.resolve("text.imago"), "hello"), "not an Imago model");
    assertRefused(
        Files.write(folder.resolve("cut.imago"), Arrays.copyOf(Files.readAllBytes(saved()), 3000)),
        "cut short");
  }

  @Test
  void aFlippedBitIsRefusedOrHarmless() throws IOException {
    byte[] whole = Files.readAllBytes(saved());
    Random random = new Random(1);
    Path again = folder.resolve("again.imago");
    int refused = 0;
    for (int i = 0; i < 200; i++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      try {
        ModelFile.write(again, ModelFile.read(Files.write(folder.resolve("flipped.imago"), bytes)));
        assertArrayEquals(whole, Files.readAllBytes(again));
      } catch (ImagoException e) {
        refused++;
      }
    }
    assertTrue(refused > 100, refused + " refused");
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNoDraft() throws IOException {
    Path file = Files.writeString(folder.resolve("kept"), "old");
    assertThrows(
        ImagoException.class,
        () ->
            AtomicFile.write(
                file,
                out -> {
                  out.write(1);
                  throw new IOException("No space left on device");
                }));
    assertEquals("old", Files.readString(file));
    assertArrayEquals(new String[] {"kept"}, folder.toFile().list());
  }

  private static Recording simulated(long seed) {
    return SimulatedSession.record(
        SimulationSettings.of(8, 128), seed, List.of("left", "right"), 8);
  }

  private static List<String> decisions(Model of) {
    List<String> lines = new ArrayList<>();
    Evaluator evaluator = new Evaluator(of, DecoderSettings.of(AdaptMode.SUPERVISED));
    evaluator.onDecision(
        line ->
            lines.add(
                new String(line, StandardCharsets.UTF_8).replaceFirst("\"latency_us\":\\d+", "")));
    evaluator.add(simulated(2));
    assertFalse(lines.isEmpty());
    return lines;
  }

  private static void assertRefused(Path file, String cause) {
    String message = assertThrows(ImagoException.class, () -> ModelFile.read(file)).getMessage();
    assertTrue(message.contains(cause) && message.contains(file.toString()), message);
  }

  private Path saved() {
    Path file = folder.resolve("model.imago");
    ModelFile.write(file, model);
    return file;
  }

  private Path edited(UnaryOperator<String> edit) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile in = new ZipFile(saved().toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry entry : Collections.list(in.entries())) {
        byte[] content = in.getInputStream(entry).readAllBytes();
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(
            entry.getName().endsWith(".json")
                ? edit.apply(new String(content, StandardCharsets.UTF_8))
                    .getBytes(StandardCharsets.UTF_8)
                : content);
      }
    }
    return Files.write(folder.resolve("edited.imago"), bytes.toByteArray());
  }
}
