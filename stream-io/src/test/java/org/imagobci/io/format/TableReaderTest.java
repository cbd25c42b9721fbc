package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest extends ReaderTestBase {
  static final String CLEAN =
      """
      time,C3 (µV),C4 (mV),event
      0.000,1.5,-0.25,
      0.004,1234.5,0.5,Füße
      0.008,-3.25,0.75,
      0.012,4,1,769
      """;
  static final String OPENVIBE =
      """
      Time:128Hz,Epoch,C3,C4,Event Id,Event Date,Event Duration
      0.0000000000,0,1.5,2.5,,,
      0.0078125000,0,3.5,4.5,768:769,0.0078125:0.015625,0:4
      0.0156250000,1,5.5,6.5,,,
      """;

  private static void assertClean(Recording read) {
    assertEquals(250, read.rateHz());
    assertEquals(
        List.of(new Channel("C3", "uV", true), new Channel("C4", "uV", true)), read.channels());
    assertArrayEquals(
        new float[][] {{1.5f, 1234.5f, -3.25f, 4}, {-250, 500, 750, 1000}}, read.samples());
    assertEquals(List.of("Füße@1", "769@3"), events(read));
  }

  @TestFactory
  Stream<DynamicTest> anyEncodingSeparatorDecimalMarkAndLineEndGivesTheSame() {
    List<DynamicTest> tests = new ArrayList<>();
    for (String encoding :
        List.of("UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "UTF-32", "windows-1252")) {
      for (String marks : List.of(",.", ";.", ";,", "\t.", "\t,", "|.")) {
        for (String end : List.of("\n", "\r\n", "\r")) {
          String text =
              CLEAN.replace(',', marks.charAt(0)).replace('.', marks.charAt(1)).replace("\n", end);
          tests.add(
              DynamicTest.dynamicTest(
                  encoding + " " + marks, () -> assertClean(read(text.getBytes(encoding)))));
        }
      }
    }
    return tests.stream();
  }

  @TestFactory
  Stream<DynamicTest> whatSpreadsheetsAndScriptsAddChangesNothing() {
    return Stream.of(
            "\uFEFFsep=,\n" + CLEAN,
            "Session 3,,,\n,,,\n" + CLEAN + ",,,\n\n",
            "# " + CLEAN,
            CLEAN + "Total,1236.75,2,\n",
            CLEAN + "0.016,5",
            CLEAN.replaceAll("([^,\n]+)", "\"$1\"").replace('.', ','),
            CLEAN
                .replace("1234.5", "\"1,234.5\"")
                .replace("-3.25", "\u22123.25e0")
                .replace("769", "769.0"),
            CLEAN.replace("0.0", "2024-03-01 23:59:59.0"),
            CLEAN.replace("time", "time_ms").replace("0.0", ""),
            CLEAN.replace("0.000", ""),
            CLEAN.replace("time,C3 (µV),C4 (mV),event", "Time,C3,C4,Marker\ns,uV,mV,-"))
        .map(text -> DynamicTest.dynamicTest(text, () -> assertClean(read(text))));
  }

  @Test
  void readsOpenVibe() throws IOException {
    Recording read = read(OPENVIBE);
    assertEquals(128, read.rateHz());
    assertEquals(List.of("C3", "C4"), labels(read));
    assertEquals(
        List.of(new Event(1 / 128.0, 0, "768"), new Event(2 / 128.0, 4, "769")), read.events());
  }

  @Test
  void readsOpenVibesOldLayout() throws IOException {
    Recording read =
        read("Time (s);C3;C4;Sampling Rate\n0.0;1.5;2;512\n1.953e-003;3;4\n3.906e-003;5;6\n");
    assertEquals(512, read.rateHz());
    assertArrayEquals(new float[][] {{1.5f, 3, 5}, {2, 4, 6}}, read.samples());
  }

  @Test
  void readsOpenBci() throws IOException {
    Recording read =
        read(
            """
            %OpenBCI Raw EXG Data
            %Number of channels = 2
            %Sample Rate = 250 Hz
            Sample Index, EXG Channel 0, EXG Channel 1, Accel Channel 0, Not Used, Digital Channel 0 (D11), \
            Timestamp, Marker Channel, Timestamp (Formatted)
            0.0, 1.5, 2.5, 0.04, 192.0, 0.0, 1.700000000000E9, 0.0, 2023-11-14 22:13:20.000
            1.0, 3.5, 4.5, 0.04, 192.0, 0.0, 1.700000000004E9, 2.0, 2023-11-14 22:13:20.004
            """);
    assertEquals(
        List.of(new Channel("EXG Channel 0", "uV", true), new Channel("EXG Channel 1", "uV", true)),
        read.channels().stream().filter(Channel::eeg).toList());
    assertEquals(List.of("2@1"), events(read));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Sample rate = 250 Hz\n7 5\n3 4\n",
        "fs,250\nC3,C4\n7,5\n3,4",
        "0,7,5\n0.004,3,4",
        "time,1,2\n0,7,5\n0.004,3,4"
      })
  void needsNoNamesIfItHasARate(String text) throws IOException {
    Recording read = read(text);
    assertEquals(250, read.rateHz());
    assertArrayEquals(new float[][] {{7, 3}, {5, 4}}, read.samples());
  }

  @Test
  void measuresTheRateThroughRoundingAndGaps() throws IOException {
    StringBuilder text = new StringBuilder("time,C3,label\n");
    for (int i = 0; i < 2000; i++) {
      String label = i >= 1024 && i < 1536 ? "left" : "0";
      text.append(
          String.format(Locale.ROOT, "%.3f,%d,%s%n", (i < 900 ? i : i + 64) / 256.0, i, label));
    }
    Recording read = read(text.toString());
    assertEquals(256, read.rateHz());
    assertEquals(List.of(new Event(4, 2, "left")), read.events());
    assertWarns(read, "About 64 samples");
  }

  @Test
  void keepsAnEmptyCellAsAMissingValue() throws IOException {
    Recording read = read(CLEAN.replace("1234.5", ""));
    assertEquals(Float.NaN, read.samples()[0][1]);
    assertWarns(read, "C3 (1)");
  }

  @Test
  void namesTheCauseOfARefusal() {
    assertRefused(
        "line 3 has \"12x\" in the column \"C3\"", () -> read(CLEAN.replace("1234.5", "12x")));
    assertRefused("line 3 has 2 cells", () -> read(CLEAN.replace(",0.5,Füße", "")));
    assertRefused("commas also mark decimals", () -> read(CLEAN.replace('.', ',')));
    assertRefused("sampling rate", () -> read("C3,C4\n7,2\n3,4\n"));
    assertRefused("sampling rate", () -> read("time,C3\n0,7\n1,3\n2,4\n"));
    assertRefused("decimals or thousands", () -> read("#fs=250\nC3;C4\n1,234;5\n3;4\n"));
    assertRefused("mixes decimal marks", () -> read("#fs=250\nC3;C4\n1,5;2.5\n3;4\n"));
  }
}
