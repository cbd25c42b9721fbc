package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which streams, channels, clocks and rate the cues of an XDF file are taken from. */
class XdfCuesTest extends ReaderTestBase {
  private static double[] times(int count, IntToDoubleFunction time) {
    return IntStream.range(0, count).mapToDouble(time).toArray();
  }

  private static XdfSample amplifier(double declaredHz) {
    return new XdfSample().stream(1, "amp", "EEG", 1, declaredHz, "float32");
  }

  private static XdfSample withSignal(XdfSample file) {
    return file.signal(times(500, i -> i / 100.0));
  }

  private Recording read(XdfSample file, ReadOptions options) throws IOException {
    return Recordings.inspect(save("recording", file.closed()), null, options).recording();
  }

  private static ReadOptions markers(String name) {
    return new ReadOptions(name, null, List.of(), null, false);
  }

  /** Half a second of signal at a time, with a cue at 2, 8, 14 and 20 s. */
  private static XdfSample interleaved(double signalOrigin, IntToDoubleFunction cueStamp) {
    XdfSample file = XdfSample.usual();
    for (int chunk = 0; chunk < 50; chunk++) {
      double start = chunk / 2.0;
      file.signal(times(50, i -> signalOrigin + start + i / 100.0));
      if (chunk % 12 == 4) {
        file.marker(cueStamp.applyAsDouble(chunk / 2), "769");
      }
    }
    return file;
  }

  private static void assertCuesWithinAChunk(Recording read) {
    assertEquals(4, read.events().size());
    for (int i = 0; i < 4; i++) {
      assertEquals(2 + 6 * i, read.events().get(i).onsetSeconds(), 0.5);
    }
    assertWarns(read, "clocks");
  }

  @ParameterizedTest
  @CsvSource({"1.7e9, 1000", "1000, 1.7e9", "0, 1000", "0, 8"})
  void alignsMarkersOnAnotherClockByTheOrderOfTheChunks(double signal, double cues)
      throws IOException {
    assertCuesWithinAChunk(read(interleaved(signal, second -> cues + second).closed()));
  }

  @Test
  void placesMarkersOneByOneWhereTheirStampsAreNotSeconds() throws IOException {
    assertCuesWithinAChunk(read(interleaved(0, second -> 1.7e12 + 1000 * second).closed()));
  }

  @Test
  void leavesMarkersOnTheSignalsClockWhereTheyAre() throws IOException {
    assertEquals(
        List.of("769@200", "769@800", "769@1400", "769@2000"),
        events(read(interleaved(70, second -> 70 + second).closed())));
  }

  @Test
  void asksWhichOfTwoMarkerStreamsToUse() throws IOException {
    XdfSample file = XdfSample.usual().stream(3, "buttons", "LSL_Marker_Strings", 1, 0, "string");
    withSignal(file).marker(1, "1").texts(3, 2, "2");
    assertRefused("\"cues\"", () -> read(file, ReadOptions.NONE));
    assertRefused("\"buttons\"", () -> read(file, ReadOptions.NONE));
    assertRefused("no marker stream \"Cue\"; it has \"cues\"", () -> read(file, markers("Cue")));
    assertEquals(List.of("1@100"), events(read(file, markers("cues"))));
    assertEquals(List.of("2@200"), events(read(file, markers("buttons"))));
    assertEquals(List.of(), events(read(file, markers("none"))));
  }

  @Test
  void needsNoChoiceBesideAnEmptyStreamOrAnotherAmplifiers() throws IOException {
    XdfSample file = XdfSample.usual().stream(3, "buttons", "Markers", 1, 0, "string");
    file.stream(4, "other", "EEG", 1, 100, "float32");
    file.stream(5, "other-markers", "Markers", 1, 0, "string");
    Recording read = read(withSignal(file).marker(1, "1").texts(5, 2, "2").closed());
    assertEquals(List.of("1@100"), events(read));
    assertWarns(read, "left out, which --markers can choose: \"other-markers\"");
  }

  @Test
  void findsTheCodeBetweenTwoTimes() throws IOException {
    XdfSample file = withSignal(amplifier(100).stream(2, "e", "Markers", 3, 0, "double64"));
    file.chunk(3, new Bytes().ints(4, 2).ints(1, 1, 1, 8).doubles(2, 1.7e9, 1, 1.7e9));
    assertEquals(List.of("1@200"), events(read(file.closed())));
  }

  @Test
  void takesTheChannelThatIsLabelledAsTheCode() throws IOException {
    String labels =
        "<channels><channel><label>Trial</label></channel><channel><label>Class</label></channel></channels>";
    XdfSample file = withSignal(amplifier(100).stream(2, "e", "Markers", 2, 0, "string", labels));
    assertEquals(List.of("2@300"), events(read(file.texts(2, 3, "1", "2").closed())));
  }

  @Test
  void takesALevelOfZeroOnlyWhereAClassNamesIt() throws IOException {
    XdfSample file = withSignal(amplifier(100).stream(2, "e", "Markers", 1, 10, "int32"));
    for (int i = 0; i < 4; i++) {
      file.chunk(3, new Bytes().ints(4, 2).ints(1, 1, 1, 8).doubles(1 + i / 10.0).ints(4, i / 2));
    }
    assertEquals(List.of("1@120"), events(read(file, ReadOptions.NONE)));
    assertEquals(List.of("0@100", "1@120"), events(read(file, ReadOptions.NONE.withZeroAsCode())));
  }

  @ParameterizedTest
  @CsvSource({"128, 256, 1", "500, 250, 1", "250, 256, 1", "0, 256, 1", "0, 250, 10"})
  void believesTheStampsOverAWrongOrMissingRate(double declared, double rateHz, int sharingAStamp)
      throws IOException {
    XdfSample file = amplifier(declared).stream(2, "cues", "Markers", 1, 0, "string");
    file.signal(times(2000, i -> 9 + ((i / sharingAStamp + 1) * sharingAStamp - 1) / rateHz));
    Recording read = read(file.marker(11, "769").closed());
    assertEquals(rateHz, read.rateHz());
    assertEquals(2, read.events().get(0).onsetSeconds(), 0.6 * sharingAStamp / rateHz);
    assertWarns(read, "stamps show " + (int) rateHz + " Hz");
  }

  @Test
  void keepsTheDeclaredRateOfASenderThatSleepsBetweenSamples() throws IOException {
    Recording read =
        read(amplifier(100).signal(times(2000, i -> 0.0107 * i + 0.0003 * (i % 3))).closed());
    assertEquals(100, read.rateHz());
    assertWarns(read, "--file-rate");
  }

  @Test
  void keepsTheDeclaredRateWhereSamplesAreLostAndTheUsersOverAny() throws IOException {
    XdfSample file = amplifier(250).signal(times(2000, i -> (i + i / 12) / 250.0));
    assertEquals(250, read(file, ReadOptions.NONE).rateHz());
    assertEquals(230, read(file, new ReadOptions(null, 230.0, List.of(), null, false)).rateHz());
  }
}
