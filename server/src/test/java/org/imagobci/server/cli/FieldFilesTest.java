package org.imagobci.server.cli;

import static org.imagobci.server.cli.CommandRun.json;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as people bring them, through the commands. Those in made/ hold simulated signal. */
class FieldFilesTest {
  @TempDir Path folder;

  /** A file and the flags that follow it. */
  private static Object[] command(String name, String fileAndFlags, Object... more) {
    List<Object> words = new ArrayList<>(List.of(fileAndFlags.split(" ")));
    words.set(0, PublicData.file("field/" + words.get(0)));
    return Stream.of(List.of(name), words, List.of(more)).flatMap(List::stream).toArray();
  }

  private static List<JsonNode> eeg(JsonNode read) {
    return StreamSupport.stream(read.get("channels").spliterator(), false)
        .filter(channel -> channel.get("eeg").asBoolean())
        .toList();
  }

  private JsonNode calibrate(String fileAndFlags) throws IOException {
    return json(
        command("calibrate", fileAndFlags, "--decoder", "mdm", "-o", folder.resolve("m.imago")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          eeg-in-unix-time.xdf                  | 0.5  |
          two-marker-streams.xdf --markers Cues | 0.01 | --classes left=1,right=2
          markers-three-channels.xdf            | 0.01 | --classes left=1,right=2
          markers-with-commas.xdf               | 0.01 | --class left=mi,2,1,4.00 --class right=mi,2,2,4.00
          markers-json.xdf                      | 0.01 | --class left=*left* --class right=*right*
          sub-01_task-imagery_eeg.edf           | 0.01 |
          bnci.mat                              | 0.01 |
          openvibe-export.mat                   | 0.01 |
          eeglab.set                            | 0.01 |
          mne_raw.fif                           | 0.01 | --classes left=1,right=2
          openvibe.ov                           | 0.01 |
          bci2000.dat                           | 0.01 | --classes left=1,right=2
          """)
  void readsOneRecordingInEveryLayout(String file, double slackSeconds, String classes)
      throws IOException {
    JsonNode read = json(command("inspect", "made/" + file));
    assertEquals(125, read.get("rate").asDouble());
    assertEquals(6250, read.get("samples").asInt());
    assertEquals(4, eeg(read).size());
    assertEquals(10.23, eeg(read).get(0).get("std").asDouble(), 0.01);
    assertEquals(8, read.get("events").size());
    for (int cue = 0; cue < 8; cue++) {
      assertEquals(2 + 6 * cue, read.get("events").get(cue).get("onset").asDouble(), slackSeconds);
    }
    JsonNode result = calibrate("made/" + file + (classes == null ? "" : " " + classes));
    assertEquals("[[4,0],[0,4]]", result.get("confusion").toString());
  }

  /** An empty cell is not checked. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          made/declared-128-really-256.xdf | 256 | 12800 | 4  | 8  |         | 256 Hz
          made/lost-rows.csv               | 250 |       |    |    |         | --file-rate
          made/brainflow.csv               | 250 |       | 8  |    | 2@2     |
          made/unicorn.csv --file-rate 250 | 250 |       | 8  |    | 2@2     |
          made/emotivpro.csv               | 128 |       | 14 |    | 1@2 2@8 |
          made/emotivpro.edf               | 128 |       | 14 |    | 1@2 2@8 |
          made/openbci-gui-5.txt           | 250 |       | 8  | 0  |         |
          made/muse.csv                    | 256 |       | 4  |    |         |
          made/muse-unnamed-marker.csv     | 256 |       | 4  |    | 1@2     |
          real/unity-switch.xdf            | 256 | 34320 | 16 | 71 |         |
          real/cyton-lost-rows.csv         | 250 |       |    |    |         | were lost
          real/brainflow-cyton.csv         | 250 | 2405  | 8  | 9  |         |
          real/cyton_raw.fif               | 250 | 36530 | 8  | 60 |         |
          real/unicorn-recorder.csv        | 250 | 67271 | 8  | 32 |         |
          real/emotivpro.csv               | 128 | 3955  | 14 |    |         |
          real/openvibe.ov                 | 125 |       | 15 |    |         |
          real/openvibe-export.mat         | 125 | 15520 | 15 | 70 |         |
          real/gtec.mat                    | 128 | 98304 | 3  | 128 |        |
          real/bci2000.dat                 | 160 | 19696 | 64 |    |         |
          real/eeglab.set                  | 128 | 1281  | 3  | 6  |         |
          real/test_VAmp.ahdr              | 500 | 4352  |    |    |         |
          """)
  void readsRateChannelsAndEvents(
      String file,
      double rateHz,
      Integer samples,
      Integer eeg,
      Integer events,
      String cues,
      String warning)
      throws IOException {
    JsonNode read = json(command("inspect", file));
    assertEquals(rateHz, read.get("rate").asDouble());
    assertIfGiven(samples, read.get("samples").asInt());
    assertIfGiven(eeg, eeg(read).size());
    assertIfGiven(events, read.get("events").size());
    assertIfGiven(
        cues,
        StreamSupport.stream(read.get("events").spliterator(), false)
            .map(each -> each.get("code").asText() + "@" + Math.round(each.get("onset").asDouble()))
            .collect(Collectors.joining(" ")));
    String warnings = read.get("warnings").toString();
    assertTrue(warning == null || warnings.contains(warning), warnings);
  }

  @ParameterizedTest
  @CsvSource({
    "cyton_raw.fif, 0, Fz, 2171.1, 0.05",
    "eeglab.set, 0, , 21.109, 0.001",
    "curry-reordered.dat, , FP2, 90.455, 0.001",
    "curry-reordered.dat, , FP1, 120.539, 0.001"
  })
  void readsTheValuesThatOtherReadersDo(
      String file, Integer position, String label, double deviation, double slack)
      throws IOException {
    List<JsonNode> channels = eeg(json(command("inspect", "real/" + file)));
    List<String> labels = channels.stream().map(each -> each.get("label").asText()).toList();
    JsonNode channel = channels.get(position == null ? labels.indexOf(label) : position);
    assertIfGiven(label, channel.get("label").asText());
    assertEquals(deviation, channel.get("std").asDouble(), slack);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          made/declared-128-really-256.xdf                                        | 8   | 1
          made/label-zero.csv --classes left=0,right=1                            | 8   | 1
          made/one-file-a-trial --class left=file:Left* --class right=file:Right* | 8   | 1
          real/unity-switch.xdf --class a=switch,3,1,2 --class b=switch,3,2,2     | 35  |
          real/cyton-lost-rows.csv                                                | 8   |
          real/cyton_raw.fif --classes left=1,right=2                             | 20  |
          real/unicorn-recorder.csv --classes a=1,b=2,c=3,d=4                     | 32  |
          real/openvibe.ov                                                        | 10  |
          real/openvibe-export.mat                                                | 10  |
          real/gtec.mat                                                           | 128 |
          """)
  void calibratesOnEveryCue(String file, int trials, Double accuracy) throws IOException {
    JsonNode result = calibrate(file);
    assertEquals(trials, result.get("trials").asInt());
    assertIfGiven(accuracy, result.get("cv_accuracy").asDouble());
  }

  @Test
  void refusesWhatItWouldHaveToGuessOrCannotUnpack() {
    CommandRun.of(command("inspect", "made/two-marker-streams.xdf"))
        .assertFailed("Cues", "Buttons", "--markers");
    CommandRun.of(command("inspect", "real/curry-compressed.cdt")).assertFailed("compressed");
  }

  private static void assertIfGiven(Object expected, Object found) {
    if (expected != null) {
      assertEquals(expected, found);
    }
  }
}
