package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class GzipFileTest extends ReaderTestBase {
  static byte[] packed(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  @Test
  void readsWhatThePlainFileHolds() throws IOException {
    byte[] xdf = XdfSample.usual().signal(0, 0.01, 0.02).marker(0.01, "769").closed();
    for (byte[] file : List.of(xdf, FifReaderTest.raw(4))) {
      assertArrayEquals(read(file).samples(), read(packed(file)).samples());
      assertEquals(read(file).events(), read(packed(file)).events());
    }
  }

  @Test
  void readsACutFileUpToTheCut() throws IOException {
    byte[] whole = packed(Samples.gdf(1.25, 769));
    assertWarns(read(Arrays.copyOf(whole, whole.length / 2)), "cut short");
  }

  @Test
  void stopsAFileThatExpandsWithoutEnd() throws IOException {
    Bytes members = new Bytes();
    byte[] zeros = packed(new byte[1 << 20]);
    IntStream.range(0, 100).forEach(i -> members.raw(zeros));
    assertRefused("200 times", () -> read(members.toArray()));
  }
}
