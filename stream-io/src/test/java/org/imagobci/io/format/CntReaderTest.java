package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CntReaderTest extends ReaderTestBase {
  @ParameterizedTest
  @CsvSource({
    "2, 400, 1, 300",
    "2, 0, 1, 300",
    "2, 0, 1, 10000",
    "2, 0, 40, 300",
    "4, 400, 1, 300",
    "4, 0, 1, 10",
    "4, 0, 1, 300",
    "4, 7, 1, 1000000",
    "4, 0, 40, 300"
  })
  void findsTheSampleWidth(int width, int declared, int runLength, int noise) throws IOException {
    int[][] counts = Samples.cntCounts(noise);
    Recording read = read(Samples.cnt(counts, width, declared, runLength));
    assertEquals(400, read.length());
    for (int i = 0; i < 400; i++) {
      assertEquals((counts[2][i] - 10) / 2.0, read.samples()[2][i], noise * 1e-6);
    }
    assertEquals(List.of("7@100"), events(read));
  }

  @Test
  void saysThatACutFileLostItsEvents() throws IOException {
    Recording read =
        read(Arrays.copyOf(Samples.cnt(Samples.cntCounts(300), 4, 400, 1), 1125 + 2400));
    assertEquals(200, read.length());
    assertWarns(read, "table of events");
  }

  @ParameterizedTest
  @CsvSource({"2", "4"})
  void leavesOutWhatFollowsTheStatedLength(int width) throws IOException {
    Recording read = read(Samples.cnt(Samples.cntCounts(300), width, 330, 1));
    assertEquals(330, read.length());
    assertEquals((Samples.cntCounts(300)[1][329] - 10) / 2.0, read.samples()[1][329], 1e-3);
    assertWarns(read, "left out");
  }

  @Test
  void aPositionInATableOfType3IsASample() throws IOException {
    byte[] file = Samples.cnt(Samples.cntCounts(300), 2, 400, 1);
    Bytes typed = new Bytes().raw(Arrays.copyOf(file, file.length - 28));
    typed.ints(1, 3).ints(4, 19, 0).ints(2, 7, 0).ints(4, 300).raw(new byte[11]);
    assertEquals(List.of("7@300"), events(read(typed.toArray())));
  }
}
