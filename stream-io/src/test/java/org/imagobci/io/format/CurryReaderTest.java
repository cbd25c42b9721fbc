package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;

class CurryReaderTest extends ReaderTestBase {
  static final String EVENTS =
      "NUMBER_LIST START\n"
          + "NUMBER_LIST END\n"
          + "NUMBER_LIST START_LIST\n"
          + "1 0 769 -1 1 3\n"
          + "NUMBER_LIST END_LIST\n";

  static String parameters(String format, String order) {
    return """
    DATA_PARAMETERS START
      DataFormat = %s
      DataSampOrder = %s
      NumSamples = 3
      NumChannels = 2
      SampleFreqHz = 0
      SampleTimeUsec = 2000
    DATA_PARAMETERS END
    DEVICE_PARAMETERS START
      DataUnit = uV
    DEVICE_PARAMETERS END
    DEVICE_PARAMETERS_OTHERS START
      DataUnit = mV
    DEVICE_PARAMETERS_OTHERS END
    LABELS START_LIST
    Ref
    C3
    LABELS END_LIST
    CHAN_IN_FILE START_LIST
    0
    1
    CHAN_IN_FILE END_LIST
    LABELS_OTHERS START_LIST
    Arm
    LABELS_OTHERS END_LIST
    """
        .formatted(format, order);
  }

  private void assertReads(String parameters, Bytes data) throws IOException {
    save("a.cdt.dpa", parameters);
    save("a.cdt.ceo", EVENTS);
    Recording read = Recordings.read(save("a.cdt", data.toArray()));
    assertEquals(
        List.of(new Channel("C3", "uV", true), new Channel("Arm", "uV", false)), read.channels());
    assertArrayEquals(new float[][] {{1, 2, 3}, {4000, 5000, 6000}}, read.samples());
    assertEquals(List.of(new Event(0.002, 0.004, "769")), read.events());
  }

  @Test
  void readsEachLayout() throws IOException {
    assertReads(parameters("6", "SAMP"), new Bytes().floats(1, 4, 2, 5, 3, 6));
    assertReads(parameters("FLOAT", "CHAN"), new Bytes().floats(1, 2, 3, 4, 5, 6));
    assertReads(parameters("ASCII", "SAMP"), new Bytes().text("1\t4\n2\t5\n3\t6\n"));
  }

  @Test
  void saysWhatBareSamplesLack() {
    assertRefused(".dpa", () -> Recordings.read(save("a.cdt", new Bytes().floats(1, 2).toArray())));
  }

  @Test
  void labelsFollowThePlacesInTheFile() throws IOException {
    save(
        "a.cdt.dpa",
        parameters("6", "SAMP").replace("0\n1\nCHAN", "NOTE: by hand\n0\n2\nCHAN")
            + "CHAN_IN_FILE_OTHERS START_LIST\n1\nCHAN_IN_FILE_OTHERS END_LIST\n");
    Recording read = Recordings.read(save("a.cdt", new Bytes().floats(4, 1, 5, 2, 6, 3).toArray()));
    assertEquals(List.of("Arm", "C3"), labels(read));
    assertArrayEquals(new float[][] {{4000, 5000, 6000}, {1, 2, 3}}, read.samples());
  }

  @Test
  void refusesCompressedData() throws IOException {
    save("a.cdt.dpa", parameters("6\nDataGuid = {2912E8D8-F5C8-4E25-A8E7-A1385967DA09}", "SAMP"));
    assertRefused("compressed", () -> Recordings.read(save("a.cdt", new byte[24])));
  }
}
