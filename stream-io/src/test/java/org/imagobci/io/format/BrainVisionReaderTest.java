package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;

class BrainVisionReaderTest extends ReaderTestBase {
  static final String MARKERS =
      """
      Brain Vision Data Exchange Marker File, Version 1.0
      [Marker Infos]
      Mk1=New Segment,,1,1,0
      Mk2=Stimulus,S  1,2,1,0
      Mk3=Comment,a\\1b,3,2,0
      """;

  static String header(String format, String orientation, String details) {
    return """
    Brain Vision Data Exchange Header File Version 1.0
    [Common Infos]
    DataFile=C:\\old\\renamed.eeg
    MarkerFile=$b.vmrk
    DataFormat=%s
    DataOrientation=%s
    NumberOfChannels=2
    SamplingInterval=4000
    [%s Infos]
    %s
    [Channel Infos]
    Ch1=C3,,0.5,µV
    Ch2=C4,,,mV
    """
        .formatted(format, orientation, format, details);
  }

  private void assertReads(String header, Bytes data) throws IOException {
    save("a.vmrk", MARKERS);
    Path samples = save("A.EEG", data.toArray());
    for (Path file : List.of(save("a.vhdr", header), samples)) {
      Recording read = Recordings.read(file);
      assertArrayEquals(new float[][] {{0.5f, 1, 1.5f}, {4000, 5000, 6000}}, read.samples());
      assertEquals(
          List.of(new Event(0.004, 0, "S1"), new Event(0.008, 0.008, "a,b")), read.events());
      assertEquals(List.of(), read.warnings());
    }
  }

  @Test
  void readsEachBinaryLayout() throws IOException {
    assertReads(
        header("BINARY", "MULTIPLEXED", "BinaryFormat=INT_32"),
        new Bytes().ints(4, 1, 4, 2, 5, 3, 6));
    assertReads(
        header("BINARY", "VECTORIZED", "BinaryFormat=IEEE_FLOAT_32"),
        new Bytes().floats(1, 2, 3, 4, 5, 6));
    assertReads(
        header(
            "BINARY", "MULTIPLEXED", "BinaryFormat=UINT_16\nUseBigEndianOrder=YES\nDataOffset=2"),
        new Bytes().ints(1, 9, 9, 0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 0, 6));
  }

  @Test
  void readsEachTextLayout() throws IOException {
    assertReads(
        header("ASCII", "MULTIPLEXED", "SkipLines=1"),
        new Bytes().text("C3 C4\r\n1.0 4\r\n2 5\r\n3 6"));
    assertReads(
        header("ASCII", "VECTORIZED", "SkipColumns=1\nDecimalSymbol=,"),
        new Bytes().text("C3  1,0 2,0 3,0\nC4  4,0 5,0 6,0\n"));
  }

  @Test
  void namesWhatIsMissingOrCut() throws IOException {
    Path header = save("a.vhdr", header("BINARY", "VECTORIZED", ""));
    assertRefused("renamed.eeg\" is not in the same folder", () -> Recordings.read(header));
    save("a.eeg", new Bytes().ints(2, 1, 2, 3).toArray());
    assertRefused("cut short", () -> Recordings.read(header));
    save("a.eeg", new Bytes().ints(2, 1, 2, 3, 4).toArray());
    assertWarns(Recordings.read(header), "marker file");
  }

  @Test
  void refusesALineThatWouldShiftTheChannels() throws IOException {
    save("a.dat", "1 4\n2\n3 6\n7\n");
    assertRefused(
        "line 2", () -> Recordings.read(save("a.vhdr", header("ASCII", "MULTIPLEXED", ""))));
  }

  @Test
  void anAhdrHasOneChannelMoreThanItDeclares() throws IOException {
    save("a.amrk", MARKERS);
    save("a.ahdr", header("BINARY", "MULTIPLEXED", "").replace("vmrk", "amrk"));
    Recording read =
        Recordings.read(save("a.eeg", new Bytes().ints(2, 1, 4, 9, 2, 5, 9, 3, 6, 9).toArray()));
    assertArrayEquals(new float[][] {{0.5f, 1, 1.5f}, {4000, 5000, 6000}}, read.samples());
    assertEquals(List.of("S1@1", "a,b@2"), events(read));
  }
}
