package org.imagobci.server.cli;

import static org.imagobci.server.cli.CommandRun.json;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options that commands share, on tables of a rhythm that one side loses in each trial. */
class FileOptionsTest {
  private static final int RATE = 125;
  private static final int TRIAL = 4 * RATE;
  private static final int TRIALS = 8;

  @TempDir Path folder;

  private final Random random = new Random(1);

  private static String side(int trial) {
    return trial % 2 == 0 ? "left" : "right";
  }

  private Object[] calibrate(Path file, String... flags) {
    Stream<Object> usual = Stream.of("calibrate", file, "--decoder", "mdm", "-o", model());
    return Stream.concat(usual, Stream.of(flags)).toArray();
  }

  private Path model() {
    return folder.resolve("me.imago");
  }

  private Path table(String name, int first, int count, double offset, IntFunction<String> cue)
      throws IOException {
    StringBuilder text = new StringBuilder("time\tC3\tC4\tmarker\n");
    for (int i = 0; i < count * TRIAL; i++) {
      int trial = first + i / TRIAL;
      text.append(i / (double) RATE);
      for (String weakens : List.of("right", "left")) {
        double size = weakens.equals(side(trial)) ? 4 : 12;
        text.append('\t').append((float) (offset + size * random.nextGaussian()));
      }
      text.append('\t').append(i % TRIAL == 0 ? cue.apply(trial) : "").append('\n');
    }
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aModelKeepsClassesThatArePatternsWithCommas() throws IOException {
    Path first = table("first.tsv", 0, TRIALS, 0, trial -> "go," + side(trial) + "," + trial);
    JsonNode result = json(calibrate(first, "--class", "a=go,left,*", "--class", "b=go,right,*"));
    assertEquals("[\"a\",\"b\"]", result.get("classes").toString());
    assertEquals(TRIALS, result.get("trials").asInt());

    Path later = table("later.tsv", 20, 6, 0, trial -> "go," + side(trial) + "," + trial);
    result = json("evaluate", model(), later);
    assertEquals(6, result.get("trials").asInt());
    assertEquals(1, result.get("accuracy").asDouble());
  }

  @Test
  void takesEachMatchingFileAsOneTrialWhateverItsOffset() throws IOException {
    for (int trial = 0; trial < TRIALS; trial++) {
      table("trials/" + side(trial) + "/" + trial + ".tsv", trial, 1, 5000 * (trial % 3), t -> "");
    }
    Path trials = folder.resolve("trials");
    JsonNode result =
        json(calibrate(trials, "--class", "left=file:left/*", "--class", "right=file:Right/?.tsv"));
    assertEquals(TRIALS, result.get("trials").asInt());
    assertEquals(1, result.get("cv_accuracy").asDouble());
    assertEquals("[]", result.get("rejected_trials").toString());
    assertEquals(TRIALS, json("evaluate", model(), trials).get("trials").asInt());

    CommandRun.of(calibrate(trials, "--class", "a=file:*.tsv", "--class", "b=file:1*"))
        .assertFailed("1.tsv fits more than one class");
  }

  @Test
  void anErrorAboutCuesSuggestsFlagsAndCarriesTheReadersWarnings() throws IOException {
    Path file = table("sub-1_eeg.tsv", 0, TRIALS, 0, trial -> "");
    Files.writeString(folder.resolve("sub-1_events.tsv"), "onset\tvalue\n1\t11\n5\t12\n900\t11\n");
    CommandRun.of(calibrate(file))
        .assertFailed("--classes left=11,right=12", "lie outside the signal");
  }

  @Test
  void correctsAFilesRateLabelsAndScale() throws IOException {
    Path file = table("run.tsv", 0, 2, 0, FileOptionsTest::side);
    double deviation = json("inspect", file).at("/channels/0/std").asDouble();
    JsonNode read = json("inspect", file, "--file-rate", 250, "--montage", "Cz,-", "--scale", 2);
    assertEquals(250, read.get("rate").asDouble());
    assertEquals(2, read.at("/events/1/onset").asDouble(), 1e-9);
    assertEquals("Cz", read.at("/channels/0/label").asText());
    assertEquals(2 * deviation, read.at("/channels/0/std").asDouble(), 1e-3);
    assertEquals("false", read.at("/channels/1/eeg").asText());
  }

  @Test
  void valuesThatCanNeverWorkAreWrongUsage() {
    Path file = folder.resolve("absent.edf");
    assertEquals(2, CommandRun.of("inspect", file, "--file-rate", 0).status());
    assertEquals(2, CommandRun.of("replay", file, "--scale", -1).status());
    assertEquals(2, CommandRun.of("evaluate", model(), file, "--class", "left=").status());
  }
}
