package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FifReaderTest extends ReaderTestBase {
  private static final int INT = 3;
  private static final int FLOAT = 4;

  /** Writes big-endian tags. */
  private static final class Tags {
    private final ByteBuffer bytes = ByteBuffer.allocate(4096);

    /** C3 with half a microvolt a count, and a stimulus channel, at 100 Hz. */
    Tags() {
      numbers(100, 31, 0, 0, 0, 0, 0).open(101).numbers(201, FLOAT, 100);
      channel("C3", 2, 0.5e-6f).channel("Codes", 3, 1).close();
    }

    private Tags channel(String name, int kind, float calibration) {
      int at = bytes.putInt(203).putInt(30).putInt(96).putInt(0).position();
      bytes.putInt(at + 8, kind).putFloat(at + 12, 1).putFloat(at + 16, calibration);
      bytes
          .putInt(at + 72, 107)
          .put(at + 80, name.getBytes(StandardCharsets.UTF_8))
          .position(at + 96);
      return this;
    }

    Tags numbers(int kind, int type, double... values) {
      int width = type == 5 ? 8 : type == 2 || type == 16 ? 2 : 4;
      bytes.putInt(kind).putInt(type).putInt(width * values.length).putInt(0);
      for (double value : values) {
        switch (type) {
          case 2, 16 -> bytes.putShort((short) value);
          case FLOAT -> bytes.putFloat((float) value);
          case 5 -> bytes.putDouble(value);
          default -> bytes.putInt((int) value);
        }
      }
      return this;
    }

    Tags text(int kind, String text) {
      bytes.putInt(kind).putInt(10).putInt(text.length()).putInt(0);
      bytes.put(text.getBytes(StandardCharsets.UTF_8));
      return this;
    }

    Tags open(int block) {
      return numbers(104, INT, block);
    }

    Tags close() {
      return numbers(105, INT, 0);
    }

    byte[] toArray() {
      return Arrays.copyOf(bytes.array(), bytes.position());
    }
  }

  /** It begins at the recorder's sample 100, and pauses for 6 samples after its first two. */
  static byte[] raw(int type) {
    Tags tags = new Tags().open(3810).numbers(3568, FLOAT, 1.08).numbers(3569, FLOAT, 1.08);
    tags.text(206, "cue{COLON}left").close().open(102).numbers(208, INT, 100);
    tags.numbers(300, type, 2, 0, 4, 7).numbers(301, INT, 3).numbers(300, type, 6, 0, -8, 0);
    return tags.close().toArray();
  }

  static byte[] epochs() {
    Tags tags = new Tags().open(373).open(361).numbers(3561, INT, 50, 0, 2, 90, 0, 1);
    tags.text(206, "left:1;right:2").close().numbers(208, INT, -1).numbers(209, INT, 0);
    return tags.numbers(302, FLOAT, 2, 4, 0, 2, 6, 8, 0, 1).close().toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, INT, FLOAT, 5, 16})
  void readsEachTypeAndKeepsEventsOnTheirSamples(int type) throws IOException {
    Recording read = read(raw(type));
    assertArrayEquals(new float[] {1, 2, 3, -4}, read.samples()[0], 1e-6f);
    assertEquals(List.of("C3"), eeg(read));
    assertEquals(List.of("7@1", "cue:left@2"), events(read));
    assertEquals(List.of(0, 2), read.cuts());
  }

  @Test
  void readsEpochsAsTrials() throws IOException {
    Recording read = read(epochs());
    assertArrayEquals(new float[] {1, 2, 3, 4}, read.samples()[0], 1e-6f);
    assertEquals(
        List.of(new Event(0.01, 0.01, "right"), new Event(0.03, 0.01, "left")), read.events());
    assertEquals(List.of(0, 2), read.cuts());
  }

  @Test
  void readsACutFileUpToTheCut() throws IOException {
    Recording read = read(Arrays.copyOf(raw(FLOAT), raw(FLOAT).length - 24));
    assertEquals(2, read.length());
    assertWarns(read, "cut short");
  }

  @Test
  void saysWhichFileToNameForOneWithoutASignal() {
    assertRefused("raw.fif", () -> read(new Tags().toArray()));
  }
}
