package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GdfReaderTest extends ReaderTestBase {
  @ParameterizedTest
  @ValueSource(doubles = {1.25, 1.99, 2.11, 2.51})
  void readsEachVersion(double version) throws IOException {
    Recording read = read(Samples.gdf(version, 769, 770));
    assertEquals(250, read.rateHz(), 1e-9);
    assertEquals(
        List.of(new Channel("EEG-C3", "uV", true), new Channel("EOG-left", "uV", false)),
        read.channels());
    assertEquals(399.9, read.samples()[0][3999], 1e-3);
    assertEquals(1000, read.samples()[1][1]);
    assertEquals(List.of("768@0", "769@500", "768@2000", "770@2500"), events(read));
  }

  @Test
  void aCueLastsToTheEndOfItsTrial() throws IOException {
    Inspection read = Recordings.inspect(save("a.gdf", Samples.gdf(1.99, 769)));
    assertEquals(5.5, read.recording().events().get(1).durationSeconds());
    assertEquals(1.252, read.events().get(1).event().durationSeconds());
  }

  @Test
  void namesTheFilesOwnEventTypes() throws IOException {
    assertEquals("rest@500", events(read(Samples.gdf(2.51, 1))).get(1));
  }

  @Test
  void saysThatACutFileLostItsEvents() throws IOException {
    byte[] file = Samples.gdf(1.25, 769);
    assertWarns(read(Arrays.copyOf(file, 5000)), "table of events");
    assertWarns(read(Arrays.copyOf(file, file.length - 3)), "table of events");
  }

  @Test
  void takesTrueLabelsFromAMatFileBesideIt() throws IOException {
    Path file = save("A01E.gdf", Samples.gdf(1.99, 783, 783));
    assertWarns(Recordings.read(file), "A01E.mat");
    save("A01E.mat", Samples.mat(4, 1));
    assertEquals(
        List.of("768@0", "772@500", "768@2000", "769@2500"), events(Recordings.read(file)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"2\r\n3\r\n", "3", "\uFEFFclass\n2.0000000e+00\n3.0000000e+00", "770, 771,"})
  void takesTrueLabelsOfAllCuesOrOfTheUnknownOnesFromText(String labels) throws IOException {
    Recording read =
        Recordings.read(save("k3b.gdf", Samples.gdf(1.25, 770, 783)), save("labels", labels));
    assertEquals(List.of("768@0", "770@500", "768@2000", "771@2500"), events(read));
  }

  @ParameterizedTest
  @CsvSource({"1 3, another recording", "2 3 4, 3 labels", "2 5, expected 1 to 4"})
  void refusesLabelsThatDoNotFit(String labels, String message) throws IOException {
    Path file = save("k3b.gdf", Samples.gdf(1.25, 770, 783));
    assertRefused(message, () -> Recordings.read(file, save("labels", labels)));
  }
}
