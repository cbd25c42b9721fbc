package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableRateTest extends ReaderTestBase {
  /** Ten seconds at 250 Hz, with stamps in Unix milliseconds. */
  private static String table(double lostShare, int burstRows) {
    Random random = new Random(1);
    return IntStream.range(0, 2500)
        .filter(i -> random.nextDouble() >= lostShare)
        .mapToObj(
            i -> (1_700_000_000_000L + 4L * (i - i % burstRows)) + "," + random.nextInt(99) + "\n")
        .collect(Collectors.joining("", "Time,C3\n", ""));
  }

  @ParameterizedTest
  @CsvSource({"0.08, 30", "0.03, 10", "0.08, 1", "0.35, 1"})
  void lostRowsNeitherLowerTheRateNorPassInSilence(double lostShare, int burstRows)
      throws IOException {
    Recording read = read(table(lostShare, burstRows));
    assertEquals(250, read.rateHz());
    assertWarns(read, "--file-rate");
    assertWarns(read, "lost");
  }

  @Test
  void evenStampsNeedNoWarning() throws IOException {
    assertEquals(List.of(), read(table(0, 1)).warnings());
  }

  @Test
  void evenStampsOutrankTheFilesRateButNotTheUsers() throws IOException {
    Path file = save("a.csv", "# Sample rate = 125 Hz\n" + table(0, 1));
    assertEquals(250, Recordings.read(file).rateHz());
    assertWarns(Recordings.read(file), "declares 125 Hz");
    assertEquals(200, read(file, new ReadOptions(null, 200.0, List.of(), null, false)).rateHz());
  }

  @Test
  void unevenStampsLeaveTheFilesRate() throws IOException {
    assertEquals(250, read("# Sample rate = 250 Hz\n" + table(0.3, 1)).rateHz());
  }
}
