package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;

class OpenVibeReaderTest extends ReaderTestBase {
  private static final long SECOND = 1L << 32;

  /** Identifiers take ten bytes here, and lengths two. */
  private static byte[] element(long id, byte[]... parts) {
    Bytes content = new Bytes();
    Arrays.stream(parts).forEach(content::raw);
    ByteBuffer head = ByteBuffer.allocate(12).putShort((short) 0x40).putLong(id);
    head.putShort((short) (0x4000 | content.size()));
    return new Bytes().raw(head.array()).raw(content.toArray()).toArray();
  }

  private static byte[] number(long id, long value) {
    return element(id, value == 0 ? new byte[0] : BigInteger.valueOf(value).toByteArray());
  }

  private static byte[] chunk(int stream, long start, byte[] content) {
    return element(
        0x2E60AD1887A29BDFL,
        number(0x30A56D8AB9C12238L, stream),
        number(0x093E6A0AC5A9467BL, start),
        element(0x8D4B0BE87051265CL, content));
  }

  /** C3 and C4 at 2 Hz, in chunks of a second; 769 comes half a second into the last chunk. */
  static byte[] file(int... starts) {
    Bytes file = new Bytes().text("\u001AE\u00DF\u00A3\u0097B\u0082\u0094OpenViBE_Stream_File");
    long type = 0x732EC1D1FE904087L;
    file.raw(
        element(
            0xF59505AB3684C8D8L,
            number(type, 0x6F752DD0082A321EL),
            number(type, 0x5BA36127195FEAE1L)));
    byte[] two = number(0x001302F736D8438AL, 2);
    byte[] c3 = element(0x00153E40190227E0L, new Bytes().text("C3").toArray());
    byte[] c4 = element(0x00153E40190227E0L, new Bytes().text("C4").toArray());
    long axis = 0x0000E3C03A7D5141L;
    byte[] matrix = element(0x0072F5607ED2CBEDL, element(axis, two, c3, c4), element(axis, two));
    byte[] rate = element(0x007855DE3748D375L, number(0x00141C430C37006BL, 2));
    file.raw(chunk(1, 0, element(0x002B395F108ADFAEL, rate, matrix)));
    long buffer = 0x00CF210102375310L;
    for (int start : starts) {
      byte[] values =
          element(0x00B18C10427D098CL, new Bytes().doubles(start, 1.5, -start - 1, 7).toArray());
      file.raw(chunk(1, start * SECOND, element(buffer, element(0x0012066308FBC165L, values))));
    }
    byte[] date = number(0x00B866D814DA5374L, starts[starts.length - 1] * SECOND + SECOND / 2);
    byte[] cue = element(0x0016EAC629FBCAA1L, number(0x006FA5DB4BAC31E9L, 769), date);
    return file.raw(chunk(0, 0, element(buffer, element(0x006DEABE7FC05A20L, cue)))).toArray();
  }

  @Test
  void readsTheSignalAndItsStimulations() throws IOException {
    Recording read = read(file(3, 4));
    assertArrayEquals(new float[][] {{3, 1.5f, 4, 1.5f}, {-4, 7, -5, 7}}, read.samples());
    assertEquals(List.of("C3", "C4"), labels(read));
    assertEquals(List.of(new Event(1.5, 0, "769")), read.events());
    assertEquals(List.of(), read.warnings());
  }

  @Test
  void keepsAnEventOnItsSampleAfterAGap() throws IOException {
    Recording read = read(file(0, 9));
    assertEquals(List.of("769@3"), events(read));
    assertEquals(List.of(0, 2), read.cuts());
  }

  @Test
  void readsACutFileUpToTheCut() throws IOException {
    Recording read = read(Arrays.copyOf(file(0, 1), file(0, 1).length - 150));
    assertEquals(2, read.length());
    assertWarns(read, "cut short");
  }
}
