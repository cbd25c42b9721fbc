package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MakerTableTest extends ReaderTestBase {
  private static final double UNIX = 1.7e9;
  private static final int ROWS = 300;

  /** The row at which each table has its cue, the code 2. */
  private static final int CUE = 10;

  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  private static String noise(int row, int channels) {
    return new Random(31L * row * row)
        .ints(channels, -9000, 9000)
        .mapToObj(value -> decimal("%.2f", value / 100.0))
        .collect(Collectors.joining(","));
  }

  private static String decimal(String format, double value) {
    return String.format(Locale.ROOT, format, value);
  }

  private static String cue(int row) {
    return row == CUE ? "2" : "0";
  }

  /** Ten rows arrive at a time. */
  static String brainFlow(int columns, int electrodes, double rateHz, int count) {
    return rows(
            count,
            i ->
                "%d.0,%s,%s%s,%s"
                    .formatted(
                        i % 256,
                        noise(i, electrodes),
                        "192.0,".repeat(columns - electrodes - 3),
                        decimal("%.6f", UNIX + (i - i % 10) / rateHz + i % 10 * 1e-5),
                        cue(i)))
        .replace(',', '\t');
  }

  static String muse(int count) {
    return "timestamps,TP9,AF7,AF8,TP10,Right AUX\n"
        + rows(
            count,
            i -> decimal("%.3f,", UNIX + i / 256.0) + noise(i, 5) + (i < CUE ? "" : "," + cue(i)));
  }

  static String emotiv(int count) {
    return "title:a, headset type:INSIGHT, sampling rate:eeg_128;mot_64;pow_8, version:2.1\n"
        + "Timestamp,EEG.Counter,EEG.Interpolated,EEG.AF3,EEG.T7,EEG.HighBitFlex,MarkerIndex,"
        + "MarkerType,MarkerValueInt,EEG.MarkerHardware,CQ.AF3,POW.AF3.Theta,PM.Focus.Raw\n"
        + rows(
            count,
            i ->
                "%s,%d,0,%s,%s,0,4,%s,"
                    .formatted(
                        decimal("%.6f", UNIX + i / 128.0),
                        i % 128,
                        noise(i, 3),
                        i == CUE ? "7,1,2" : ",,",
                        i % 16 == 0 ? "3.25" : ""));
  }

  private static String openBci(String header, String first, IntFunction<String> end) {
    return "%OpenBCI Raw EEG Data\n%Sample Rate = 250 Hz\n"
        + header
        + first
        + rows(
            ROWS,
            i -> (i % 256 + "," + noise(i, 8) + ",0.0,0.0,1.0" + end.apply(i)).replace(",", ", "));
  }

  private static String clock(int row) {
    return decimal(",10:00:%06.3f", row / 250.0);
  }

  private static Arguments table(String name, double rateHz, int eeg, boolean cued, String text) {
    return Arguments.of(name, rateHz, eeg, cued, text);
  }

  static Stream<Arguments> openBciTables() {
    String others = ",192.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,";
    String named =
        "Sample Index, "
            + rows(8, i -> "EXG Channel " + i).replace("\n", ", ")
            + "Accel Channel 0, Accel Channel 1, Accel Channel 2, Not Used, Digital Channel 0 (D11), "
            + "Timestamp, Marker Channel, Timestamp (Formatted)\n";
    return Stream.of(
        table("gui-2.txt", 250, 8, false, openBci("", "", i -> "")),
        table("gui-3.txt", 250, 8, false, openBci("", "", MakerTableTest::clock)),
        table(
            "gui-4.txt",
            250,
            8,
            false,
            openBci("", "", i -> clock(i) + decimal(",%.0f", UNIX * 1000 + 4 * i))),
        table(
            "gui-5.txt",
            250,
            8,
            false,
            openBci(
                "%Number of channels = 8\n",
                "0.0, ".repeat(23) + "0.0\n",
                i -> others + decimal("%.0f", UNIX * 1000 + 4 * i) + clock(i))),
        table(
            "gui-6.txt",
            250,
            8,
            true,
            openBci(
                named,
                "",
                i -> decimal(",192.0,0.0,%.6f,", UNIX + i / 250.0) + cue(i) + clock(i))));
  }

  static Stream<Arguments> tables() {
    String unicorn =
        rows(8, i -> "EEG " + (i + 1)).replace('\n', ',')
            + "Accelerometer X,Gyroscope X,Battery Level,Counter,Validation Indicator,DeltaTime,Trigger\n";
    return Stream.of(
        table("cyton.csv", 250, 8, true, brainFlow(24, 8, 250, ROWS)),
        table("daisy.csv", 125, 16, true, brainFlow(32, 16, 125, ROWS)),
        table("ganglion.csv", 200, 4, true, brainFlow(15, 4, 200, ROWS)),
        table("brainbit.csv", 250, 4, true, brainFlow(12, 4, 250, ROWS)),
        table("crown.csv", 256, 8, true, brainFlow(12, 8, 256, 1001)),
        table("muse.csv", 256, 4, true, muse(ROWS)),
        table("emotiv.csv", 128, 2, true, emotiv(ROWS)),
        table(
            "emotiv-1.csv",
            128,
            2,
            true,
            "title:a, sampling:128, labels:COUNTER INTERPOLATED AF3 T7 RAW_CQ GYROX MARKER SYNC"
                + " TIME_STAMP_s CQ_AF3, chan:10, units:emotiv\n"
                + rows(
                    ROWS,
                    i -> i % 128 + ",0," + noise(i, 4) + "," + cue(i) + ",0," + i / 128 + ",4")),
        table(
            "mind-monitor.csv",
            250,
            4,
            true,
            "TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,AUX_RIGHT,Mellow,HSI_TP9,Elements\n"
                + rows(
                    ROWS,
                    i ->
                        (i == CUE ? "2024-01-01 10:00:00.039,,,,,,,,,2\n" : "")
                            + ("2024-01-01 " + clock(i).substring(1) + "," + noise(i, 8)))),
        table("UnicornRecorder_1.csv", 250, 8, true, rows(ROWS, i -> noise(i, 8) + "," + cue(i))),
        table("all.csv", 250, 8, true, rows(ROWS, i -> noise(i, 14) + ",80," + i + ",1," + cue(i))),
        table(
            "headed.csv",
            250,
            8,
            true,
            unicorn + rows(ROWS, i -> noise(i, 10) + ",80," + i + ",1,4," + cue(i))));
  }

  /** As a spreadsheet in Germany saves it: semicolons, decimal commas, and rows of one length. */
  private static String spreadsheet(String text) {
    List<List<String>> rows = text.lines().map(line -> List.of(line.split("[,\t]", -1))).toList();
    int width = rows.stream().mapToInt(List::size).max().orElseThrow();
    UnaryOperator<String> cell =
        each ->
            each.contains(";")
                ? '"' + each + '"'
                : each.matches(" ?[-\\d.]+") ? each.replace('.', ',') : each;
    return rows.stream()
        .map(
            row ->
                row.stream().map(cell).collect(Collectors.joining(";"))
                    + ";".repeat(width - row.size()))
        .collect(Collectors.joining("\r\n"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"tables", "openBciTables"})
  void readsAMakersTableAlsoAfterItWasSavedAgain(
      String name, double rateHz, int eeg, boolean cued, String text) throws IOException {
    Recording read = Recordings.read(save(name, text));
    assertEquals(rateHz, read.rateHz());
    assertEquals(eeg, eeg(read).size(), eeg(read).toString());
    assertTrue(read.length() == ROWS || read.length() == 1001);
    assertEquals(cued ? List.of("2@" + CUE) : List.of(), events(read));
    for (byte[] again :
        List.of(
            text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16),
            ('\uFEFF' + spreadsheet(text)).getBytes(StandardCharsets.UTF_8))) {
      Recording same = Recordings.read(save(name, again));
      assertEquals(read.channels(), same.channels());
      assertEquals(read.rateHz(), same.rateHz());
      assertArrayEquals(read.samples(), same.samples());
      assertEquals(read.events(), same.events());
    }
  }

  @Test
  void aTableWithNoSignOfItsMakerNeedsItsRate() throws IOException {
    Path file = save("run.csv", rows(ROWS, i -> noise(i, 8) + "," + cue(i)));
    assertRefused("--file-rate", () -> Recordings.read(file));
    Recording read = read(file, new ReadOptions(null, 250.0, List.of(), null, false));
    assertEquals(8, read.channels().size());
    assertEquals(List.of(new Event(0.04, 0, "2")), read.events());
  }

  @Test
  void knowsAMakerWhateverTheSpellingAndWithACellMissing() throws IOException {
    String spelt =
        emotiv(ROWS)
            .replace("MarkerValueInt", "Marker Value Int")
            .replace("MarkerIndex", "marker index");
    assertEquals(List.of("2@" + CUE), events(read(spelt.replace("EEG.", "eeg."))));
    assertEquals(250, read(openBci("", "", i -> "").replace(' ', '\u00A0')).rateHz());
    assertEquals(8, eeg(read(brainFlow(24, 8, 250, ROWS).replaceFirst("0.0", "NaN"))).size());
  }

  @Test
  void keepsTheRateWhereASpreadsheetRoundedTheStampsToSeconds() throws IOException {
    String stamp = "(17\\d{8})\\.\\d+";
    assertEquals(256, read(muse(ROWS).replaceAll(stamp, "$1")).rateHz());
    assertEquals(250, read(brainFlow(24, 8, 250, 2000).replaceAll(stamp, "$1")).rateHz());
    assertEquals(128, read(emotiv(ROWS).replaceAll(stamp, "1.7E+09")).rateHz());
  }
}
