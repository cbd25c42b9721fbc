package org.imagobci.io.format;

import static org.imagobci.io.format.MatSamples.counting;
import static org.imagobci.io.format.MatSamples.matrix;
import static org.imagobci.io.format.MatSamples.struct;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Struct;

class MatReaderTest extends ReaderTestBase {
  private Recording read(Struct variables) throws IOException {
    return read(MatSamples.file(true, variables));
  }

  @ParameterizedTest
  @CsvSource({"false, false, 6", "true, true, 6", "false, true, 9000", "true, false, 9000"})
  void joinsTheRunsOfABnciFile(boolean compressed, boolean bigEndian, int samples)
      throws IOException {
    ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    Recording read = read(MatSamples.file(compressed, order, MatSamples.bnci(3, samples)));
    assertEquals(List.of(0, samples, 2 * samples), read.cuts());
    assertEquals(3 * samples, read.length());
    for (int i = 0; i < read.length(); i++) {
      assertEquals(samples + i % samples, read.samples()[1][i]);
    }
    assertEquals(
        List.of("right hand@1", "1023@4", "left hand@4", "right hand@" + (samples + 1)),
        events(read).subList(0, 4));
  }

  @Test
  void knowsTheEyeChannelsOfAPublishedBnciSet() throws IOException {
    Struct run =
        struct("X", counting(MatlabType.Double, 4, 6), "fs", 250, "classes", List.of("a", "b"));
    Recording read = read(struct("data", run));
    assertEquals(List.of("C3", "Cz", "C4"), eeg(read));
    assertWarns(read, "--trial 3.5:7");
  }

  @Test
  void readsEachWayThatTheCompetitionsGiveClasses() throws IOException {
    Recording read = read(MatSamples.berlin(1, -1));
    assertArrayEquals(new float[][] {{0, 0.1f, 0.2f}, {0.3f, 0.4f, 0.5f}}, read.samples());
    assertEquals(List.of("C3", "C4"), labels(read));
    assertEquals(List.of("foot@0", "left@2"), events(read));
    assertEquals(List.of("foot@0", "783@2"), events(read(MatSamples.berlin(2, Double.NaN))));
    assertEquals(List.of("left@0", "foot@2"), events(read(MatSamples.berlin(1, 0, 0, 1))));
  }

  @Test
  void readsGtecTrialsAsTrials() throws IOException {
    Recording read = read(MatSamples.gtec());
    assertArrayEquals(new float[][] {{0, 2, 4, 1, 3, 5}, {6, 8, 10, 7, 9, 11}}, read.samples());
    assertEquals(List.of(0, 3), read.cuts());
    assertEquals(
        List.of(
            new Event(0.01, 0.02, "RIGHT"),
            new Event(0.04, 0, "1023"),
            new Event(0.04, 0.02, "LEFT")),
        read.events());
    assertWarns(read, "leave out: C4.");
  }

  @Test
  void timesOpenVibeStimulationsFromTheFirstSample() throws IOException {
    Recording read = read(MatSamples.openVibe());
    assertArrayEquals(new float[][] {{0, 1, 2}, {3, 4, 5}}, read.samples());
    assertEquals(List.of("769@1", "800@2"), events(read));
  }

  @Test
  void readsEeglabWithItsSignalInsideOrBeside() throws IOException {
    Path samples = save("a.fdt", new Bytes().floats(0, 1, 2, 3, 4, 5, 6, 7).toArray());
    Path set =
        save("a.set", MatSamples.file(true, struct("EEG", MatSamples.eeglab("C:\\old.fdt", 1))));
    Recording inside = read(MatSamples.eeglab(counting(MatlabType.Single, 2, 4), 1));
    for (Recording read : List.of(inside, Recordings.read(set), Recordings.read(samples))) {
      assertArrayEquals(new float[][] {{0, 2, 4, 6}, {1, 3, 5, 7}}, read.samples());
      assertEquals(List.of("C3"), eeg(read));
      assertEquals(List.of("left@1", "left@2", "770@3"), events(read));
      assertEquals(0, read.events().get(0).durationSeconds());
    }
    assertRefused("\"absent.fdt\" is not in", () -> read(MatSamples.eeglab("absent.fdt", 1)));
  }

  @Test
  void countsAnEventOfOverlappingEpochsOnce() throws IOException {
    Recording read = read(MatSamples.eeglab(counting(MatlabType.Single, 2, 2, 2), 2));
    assertArrayEquals(new float[] {0, 2, 4, 6}, read.samples()[0]);
    assertEquals(List.of(0, 2), read.cuts());
    assertEquals(
        List.of(new Event(0.01, 0.01, "left"), new Event(0.03, 0.01, "770")), read.events());
  }

  @Test
  void readsVersion73() throws IOException {
    Recording read = read(MatSamples.version73());
    assertArrayEquals(new float[][] {{0, 1, 2, 3, 4}, {5, 6, 7, 8, 9}}, read.samples());
    assertEquals(List.of("C3", "C4"), labels(read));
    assertEquals(List.of("left@1", "770@3"), events(read));
  }

  @Test
  void listsTheVariablesOfAnUnknownLayout() {
    Struct variables =
        struct("eeg", matrix(2, 1, 2, 3, 4, 5, 6), "info", struct("fs", 1, "who", "x"));
    assertRefused("eeg (2x3), info (struct of fs, who). Save it with", () -> read(variables));
  }

  @Test
  void refusesWhatIsPastItsLimits() {
    Object nested = 1;
    for (int i = 0; i <= Limits.NESTING; i++) {
      nested = List.of(nested);
    }
    Struct deep = struct("a", nested);
    assertRefused("the limit is 32", () -> read(deep));
    assertRefused("the limit is 256", () -> read(MatSamples.bnci(257, 6)));
    Bytes cells = new Bytes().fields(124, "MATLAB 5.0 MAT-file").ints(2, 0x100).text("IM");
    cells.ints(4, 14, 40, 6, 8, 1, 0, 5, 8, 1, 2_000_000_000, 0x10001, 'a');
    assertRefused("the limit is 1,000,000", () -> read(cells.toArray()));
  }
}
