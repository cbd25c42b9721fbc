package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdfReaderTest extends ReaderTestBase {
  @Test
  void readsMicrovoltsAndTimesEventsFromTheFirstSample() throws IOException {
    Recording read = read(Samples.edf("EDF+C", 2, "+0.25||\0+0.75~1.5|left|go|", "+1.25||now|"));
    assertEquals(List.of(new Channel("C3", "uV", true)), read.channels());
    assertArrayEquals(new float[] {0, 1, 2, 3, 4, 5, 6, 7}, read.samples()[0], 1e-4f);
    assertEquals(
        List.of(new Event(0.5, 1.5, "left"), new Event(0.5, 1.5, "go"), new Event(1, 0, "now")),
        read.events());
    assertEquals(List.of(), read.warnings());
  }

  @Test
  void keepsEventsOnTheirSamplesAcrossAPause() throws IOException {
    byte[] file =
        Samples.edf("EDF+D", 3, "+0||\0+0.5~10|early|\0+5|paused|", "+10||", "+11||\0+10.5|late|");
    Inspection read = Recordings.inspect(save("paused.edf", file));
    assertEquals(
        List.of(new Event(0.5, 1, "early"), new Event(1.5, 0, "late")), read.recording().events());
    assertEquals(OptionalInt.empty(), read.events().get(1).sample());
    assertEquals(10.5, read.events().get(2).event().onsetSeconds());
    assertWarns(read.recording(), "About 36 samples");
  }

  @Test
  void readsTheWholeRecordsOfACutFile() throws IOException {
    byte[] file = Samples.edf("EDF+C", 3, "+0||", "+1||", "+2||");
    Recording read = read(Arrays.copyOf(file, file.length - 5));
    assertEquals(8, read.length());
    assertWarns(read, "cut short: it holds 8 of 12 samples");
    assertRefused("cut short", () -> read(Arrays.copyOf(file, 500)));
    assertRefused("cut short", () -> read(Arrays.copyOf(file, 100)));
  }

  @ParameterizedTest
  @ValueSource(longs = {-1, 0, 99_999_999})
  void trustsTheSizeOfAFileThatWasNotClosed(long declared) throws IOException {
    assertEquals(8, read(Samples.edf("EDF+C", declared, "+0||", "+1||")).length());
  }

  @Test
  void readsMicrovoltsInShiftJis() throws IOException {
    String file = new String(Samples.edf("EDF+C", 1, "+0||"), StandardCharsets.ISO_8859_1);
    Recording read = read(new Bytes().text(file.replace("mV ", "\u0083\u00CAV")).toArray());
    assertEquals(List.of(new Channel("C3", "uV", true)), read.channels());
  }
}
