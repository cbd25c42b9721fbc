package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublicFilesTest extends ReaderTestBase {
  @TestFactory
  Stream<DynamicTest> agreeWithMneAndPyxdf() throws IOException {
    JsonNode all = new ObjectMapper().readTree(PublicData.file("formats/expected.json").toFile());
    return all.propertyStream()
        .filter(entry -> entry.getValue().has("rate"))
        .map(
            entry ->
                DynamicTest.dynamicTest(
                    entry.getKey(), () -> compare(entry.getKey(), entry.getValue())));
  }

  private static void compare(String name, JsonNode expected) {
    Inspection read = Recordings.inspect(PublicData.file("formats/" + name));
    Recording recording = read.recording();
    assertEquals(expected.get("rate").asDouble(), recording.rateHz());
    assertEquals(expected.get("samples").asInt(), recording.length());
    float[] row = recording.samples()[expected.get("channel").asInt()];
    double mean = IntStream.range(0, row.length).mapToDouble(i -> row[i]).sum() / row.length;
    double squares =
        IntStream.range(0, row.length).mapToDouble(i -> Math.pow(row[i] - mean, 2)).sum();
    assertEquals(1, Math.sqrt(squares / row.length) / expected.get("std").asDouble(), 1e-3);
    for (JsonNode onset : expected.get("onsets")) {
      assertTrue(
          read.events().stream()
              .anyMatch(
                  e ->
                      Math.abs(e.event().onsetSeconds() - onset.asDouble()) * recording.rateHz()
                          <= 2),
          "no event at " + onset);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "formats/edf/test_generator_datarec_generator_0_5.bdf, square 26Hz (1600 Hz)",
    "formats/edf/test_uneven_samp.edf, sampling rate differs",
    "formats/edf/duplicate_channel_labels.edf, share a label: EEG F1-Ref",
    "formats/xdf/empty_streams.xdf, None of its channels looks like EEG",
    "openbci/lost-samples.xdf, (25.3%) were lost",
    "openbci/flat-channels.xdf, 'Flat channels: Ch14, Ch15, Ch16'"
  })
  void warnsOfWhatIsOdd(String name, String warning) {
    assertWarns(Recordings.read(PublicData.file(name)), warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"openbci/run-1.xdf", "openbci/flat-channels.xdf", "unicorn/bare-stream.xdf"})
  void takesNoJitterForLoss(String name) {
    List<String> warnings = Recordings.read(PublicData.file(name)).warnings();
    assertFalse(warnings.toString().contains("lost"), warnings.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"unicorn/bare-stream.xdf", "unicorn/graz-cues.edf"})
  void findsTheUnicornsElectrodes(String name) {
    Recording recording = Recordings.read(PublicData.file(name));
    assertEquals(
        List.of("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8"),
        recording.channels().stream().filter(Channel::eeg).map(Channel::label).toList());
  }

  @Test
  void turnsBioSemiStatusIntoEvents() {
    Recording bdf = Recordings.read(PublicData.file("formats/edf/test_bdf_stim_channel.bdf"));
    assertEquals(List.of("4@242", "2@310", "1@952"), events(bdf).subList(0, 3));
  }

  @Test
  void refusesAHeaderWithNoRecords() {
    Path file = PublicData.file("formats/gdf/aborted-no-records.gdf");
    assertRefused("a header but no samples", () -> Recordings.read(file));
  }

  @Test
  void readsTheCompetitionsCovariances() {
    CovarianceFile file = CovarianceFile.read(PublicData.file("bci-iv-2a/A01T.npz"));
    assertEquals(288, file.covariances().size());
    assertEquals(22, file.covariances().get(0).numRows);
    assertEquals(List.of("tongue", "feet", "right", "left"), file.labels().subList(0, 4));
  }
}
