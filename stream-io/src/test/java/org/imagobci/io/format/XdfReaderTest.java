package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XdfReaderTest extends ReaderTestBase {
  private static double[] times(int count, IntToDoubleFunction time) {
    return IntStream.range(0, count).mapToDouble(time).toArray();
  }

  /** Every 250th sample gets a marker at its true time. */
  private Recording assertEventsOnSamples(double[] truth, double[] stamps, int slack)
      throws IOException {
    XdfSample file = XdfSample.usual().signal(stamps);
    for (int i = 100; i < truth.length; i += 250) {
      file.marker(truth[i], Integer.toString(i));
    }
    Recording read = read(file.closed());
    assertEquals((truth.length + 149) / 250, read.events().size());
    for (Event event : read.events()) {
      assertEquals(
          Integer.parseInt(event.code()), Math.round(event.onsetSeconds() * 100), slack + 0.0);
    }
    return read;
  }

  @ParameterizedTest
  @CsvSource({"3000, 1", "3000, 30", "3000, 5000", "150, 50", "2, 1"})
  void eventsStayOnTheirSamplesWhenSomeAreLost(int every, int lost) throws IOException {
    double[] times = times(6000, i -> 50 + (i + i / every * lost) / 100.0);
    assertWarns(assertEventsOnSamples(times, times, 0), "were lost");
  }

  @Test
  void jitterIsRemoved() throws IOException {
    Random random = new Random(1);
    double[] truth = times(6000, i -> 1.7e9 + i / 100.12);
    double[] stamps = times(6000, i -> truth[i] + 0.02 * random.nextGaussian());
    assertEquals(1, assertEventsOnSamples(truth, stamps, 0).warnings().size());
  }

  @Test
  void burstsOfEqualStampsAndALossAreToldApart() throws IOException {
    double[] truth = times(6300, i -> (i + (i < 2700 ? 0 : 70)) / 100.0);
    double[] stamps = times(6300, i -> truth[i / 9 * 9 + 8]);
    assertWarns(assertEventsOnSamples(truth, stamps, 0), "About 70 samples");
  }

  @Test
  void aClockThatJumpsBackIsFollowedByTheOrderInTheFile() throws IOException {
    double[] times = times(1000, i -> i / 100.0);
    Recording read =
        read(
            XdfSample.usual()
                .signal(times)
                .marker(9, "first")
                .signal(times)
                .marker(8, "second")
                .closed());
    assertEquals(List.of("first@900", "second@1800"), events(read));
    assertWarns(read, "jumps back");
  }

  @Test
  void clockOffsetsAreFittedAcrossOutliersAndResets() throws IOException {
    XdfSample file = XdfSample.usual();
    for (int t = 0; t <= 30; t += 5) {
      file.offset(1, 5000 + t, -5000 + 1e-3 * t + (t == 15 ? 0.5 : 0));
    }
    file.signal(times(3000, i -> 5000 + i / 100.0)).marker(20.02, "before");
    file.offset(1, 2, 40).offset(1, 7, 40).signal(times(1000, i -> i / 100.0)).marker(45, "after");
    assertEquals(List.of("before@2000", "after@3500"), events(read(file.closed())));
  }

  @Test
  void markersOnAnotherClockAreNotUsed() throws IOException {
    Recording read = read(XdfSample.usual().signal(1, 1.01).marker(900, "769").closed());
    assertEquals(List.of(), read.events());
    assertWarns(read, "no signal was recorded");
  }

  @Test
  void aCutOrZeroPaddedFileGivesOnlySamplesThatWereWritten() throws IOException {
    XdfSample sample = XdfSample.usual().signal(times(5, i -> i / 100.0));
    int first = sample.size();
    byte[] file = sample.signal(times(20, i -> (i + 5) / 100.0)).closed();
    for (int size = first; size < file.length - 20; size++) {
      int whole = 5 + Math.min(Math.max(size - first - 16, 0) / 13, 20);
      for (int padding : new int[] {0, 4096}) {
        Recording read = read(Arrays.copyOf(Arrays.copyOf(file, size), size + padding));
        assertEquals(whole, read.length(), "cut at " + size);
        assertEquals(whole - 0.9, read.samples()[0][whole - 1], 1e-5);
        assertWarns(read, "cut short");
      }
    }
  }

  @Test
  void resumesAtTheBoundaryAfterDamage() throws IOException {
    XdfSample sample = XdfSample.usual().signal(0, 0.01);
    int damage = sample.size();
    byte[] file = sample.signal(0.02, 0.03).boundary().signal(0.04, 0.05).closed();
    file[damage] = 77;
    Recording read = read(file);
    assertArrayEquals(new float[] {0.1f, 1.1f, 4.1f, 5.1f}, read.samples()[0]);
    assertWarns(read, "damaged");
  }

  @Test
  void appliesTheAmplifiersProfile() throws IOException {
    Bytes samples = new Bytes().ints(4, 1).ints(1, 1, 3);
    samples
        .ints(1, 8)
        .doubles(7)
        .ints(4, 10, 65535)
        .ints(1, 0)
        .ints(4, 20, 769)
        .ints(1, 0)
        .ints(4, 30, 769);
    String scale = "<settings><Resolusion>0.5</Resolusion></settings>";
    Recording read =
        read(
            new XdfSample()
                .stream(1, "Neuroscan", "EEG", 2, 100, "int32", scale).chunk(3, samples).closed());
    assertArrayEquals(new float[] {5, 10, 15}, read.samples()[0]);
    assertEquals(List.of("769@1"), events(read));
  }

  @Test
  void readsNumericMarkers() throws IOException {
    XdfSample file = new XdfSample().stream(1, "amp", "EEG", 1, 100, "float32");
    file.stream(2, "openvibeMarkers", "Markers", 1, 0, "int32").signal(1, 1.01, 1.02);
    file.chunk(3, new Bytes().ints(4, 2).ints(1, 1, 1, 8).doubles(1.01).ints(4, 770));
    assertEquals(List.of("770@1"), events(read(file.closed())));
  }

  @Test
  void listsTheStreamsWhenNoneIsASignal() {
    assertRefused(
        "\"amp\" (type \"EEG\", 100 Hz, empty)",
        () -> read(XdfSample.usual().marker(1, "a").closed()));
  }
}
