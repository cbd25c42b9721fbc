package org.imagobci.io.xdf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XdfWriterTest {
  private static final List<Channel> CHANNELS =
      List.of(
          new Channel("C3 <&>", "uV", true),
          new Channel("Cz", "uV", false),
          new Channel("Trigger", "", false));

  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /** Three flushed blocks of ten frames; returns the file's size after each. */
  private int[] record() throws IOException {
    int[] sizes = new int[3];
    try (XdfWriter writer = new XdfWriter(out)) {
      int eeg = writer.addSignal("Neuroscan", "EEG", 100, CHANNELS);
      int markers = writer.addMarkers("cues", "Markers");
      int commands = writer.addMarkers("commands", "Commands");
      for (int block = 0; block < sizes.length; block++) {
        int first = 10 * block;
        double[] frames = IntStream.range(0, 30).mapToDouble(i -> 3 * first + i + 0.1).toArray();
        writer.writeSamples(
            eeg,
            frames,
            IntStream.range(0, 10).mapToDouble(i -> 7 + (first + i) / 100.0).toArray(),
            10);
        writer.writeMarker(markers, 7 + (first + 4) / 100.0, "Füße");
        writer.writeMarker(commands, 7, "left");
        writer.flush();
        sizes[block] = out.size();
      }
    }
    return sizes;
  }

  private Recording readFirst(int bytes) throws IOException {
    return Recordings.read(
        Files.write(folder.resolve("run.xdf"), Arrays.copyOf(out.toByteArray(), bytes)));
  }

  @Test
  void aRecordingReadsBackAsItWasWritten() throws IOException {
    record();
    Recording read = readFirst(out.size());
    assertEquals(CHANNELS, read.channels());
    assertEquals(87.1f, read.samples()[0][29]);
    assertEquals(List.of("Füße", "Füße", "Füße"), read.events().stream().map(Event::code).toList());
    assertEquals(0.24, read.events().get(2).onsetSeconds(), 1e-9);
    assertEquals(List.of(), read.warnings());
  }

  @Test
  void aFileCutAtAnyByteKeepsAllThatWasFlushed() throws IOException {
    int[] sizes = record();
    for (int size = sizes[0]; size < out.size(); size++) {
      int cut = size;
      long flushed = Arrays.stream(sizes).filter(end -> end <= cut).count();
      Recording read = readFirst(size);
      assertTrue(
          read.length() >= 10 * flushed && read.events().size() >= flushed, "cut at " + size);
      assertEquals(3 * read.length() - 2.9, read.samples()[0][read.length() - 1], 1e-4);
    }
  }

  @Test
  void nothingFollowsAFailedWrite() throws IOException {
    boolean[] full = {false};
    OutputStream disk =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            if (full[0]) {
              throw new IOException("No space left on device");
            }
            out.write(value);
          }
        };
    XdfWriter writer = new XdfWriter(disk);
    int markers = writer.addMarkers("cues", "Markers");
    int size = out.size();
    full[0] = true;
    writer.writeMarker(markers, 1, "769");
    assertThrows(IOException.class, writer::flush);
    full[0] = false;
    assertThrows(IOException.class, () -> writer.writeMarker(markers, 2, "770"));
    writer.close();
    assertEquals(size, out.size());
  }
}
