package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;

class CorrectionsTest extends ReaderTestBase {
  private Path table(String unit, double size, double hum) throws IOException {
    Random random = new Random(1);
    return save(
        "a.csv",
        IntStream.range(0, 500)
            .mapToObj(
                i ->
                    size * random.nextGaussian()
                        + hum * Math.sin(2 * Math.PI * 59.9 * i / 250)
                        + ","
                        + i / 250
                        + "\n")
            .collect(Collectors.joining("", "# rate = 250\nC3" + unit + ",label\n", "")));
  }

  private static ReadOptions scale(double scale) {
    return new ReadOptions(null, null, List.of(), scale, false);
  }

  @Test
  void namesNanovoltsUntilTheScaleIsGiven() throws IOException {
    Path file = table("", 5000, 0);
    assertWarns(Recordings.read(file), "a thousand times too large");
    assertEquals(List.of(), read(file, scale(0.001)).warnings());
  }

  @Test
  void doesNotTakeHumForNanovolts() throws IOException {
    assertEquals(List.of(), Recordings.read(table("", 20, 20_000)).warnings());
  }

  @Test
  void theScaleReplacesTheFilesUnit() throws IOException {
    float stored = Recordings.read(table("", 10, 0)).samples()[0][0];
    assertEquals(2 * stored, read(table(" (mV)", 10, 0), scale(2)).samples()[0][0], 1e-4);
  }

  @Test
  void zeroIsACodeOnlyWhereAClassNamesIt() throws IOException {
    Path file = table("", 10, 0);
    assertEquals(List.of("1@250"), events(Recordings.read(file)));
    assertEquals(
        List.of(new Event(0, 1, "0"), new Event(1, 1, "1")),
        read(file, ReadOptions.NONE.withZeroAsCode()).events());
  }

  @Test
  void aMontageNamesChannelsLeavesThemOutAndFindsTheTrigger() throws IOException {
    Path file = save("a.csv", "# rate = 250\nA,B,C\n1.5,2,0\n2.5,3,7\n3.5,1,0\n");
    Recording read =
        read(file, new ReadOptions(null, null, List.of("C3", "-", "Trigger"), null, false));
    assertEquals(List.of("C3"), eeg(read));
    assertEquals(List.of("7@1"), events(read));
  }
}
