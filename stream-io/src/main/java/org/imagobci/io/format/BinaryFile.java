package org.imagobci.io.format;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.imagobci.core.ImagoException;

/**
 * Buffered reads at any position of a file. The size is taken once, so a recording that is still
 * being written reads as one that was cut.
 */
final class BinaryFile implements Closeable {
  private static final int WINDOW_BYTES = 1 << 16;
  private static final int HEAD_BYTES = 1024;

  private final FileChannel channel;
  private final long size;
  private ByteBuffer window = ByteBuffer.allocate(0);
  private long windowStart;

  BinaryFile(Path path) throws IOException {
    channel = FileChannel.open(path);
    size = channel.size();
  }

  /** The first bytes of a file, one character a byte, by which its format is told. */
  static String head(Path path) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      byte[] bytes = file.bytes(0, (int) Math.min(HEAD_BYTES, file.size()));
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }
  }

  /** A fixed-width field that is padded with spaces or ended by a zero byte. */
  static String text(ByteBuffer bytes, int offset, int width) {
    int length = 0;
    while (length < width && bytes.get(offset + length) != 0) {
      length++;
    }
    byte[] field = new byte[length];
    bytes.get(offset, field);
    return text(field).strip();
  }

  /**
   * Text that should be ASCII or UTF-8, but that older writers save as Latin-1. Japanese and
   * Chinese systems write the micro sign of a unit in their own code page.
   */
  static String text(byte[] bytes) {
    String utf8 = new String(bytes, StandardCharsets.UTF_8);
    return utf8.indexOf('\uFFFD') < 0
        ? utf8
        : new String(bytes, StandardCharsets.ISO_8859_1)
            .replace("\u0083\u00CAV", "\u00B5V")
            .replace("\u00A6\u00CCV", "\u00B5V");
  }

  long size() {
    return size;
  }

  /** A little-endian view of these bytes, which stays valid after later reads. */
  ByteBuffer at(long position, int length) throws IOException {
    if (position < 0 || length < 0 || position > size - length) {
      throw new ImagoException(
          "it is cut short or damaged: it has "
              + size
              + " bytes, where at least "
              + (position + length)
              + " were expected");
    }
    if (position < windowStart || position + length > windowStart + window.capacity()) {
      window = ByteBuffer.allocate((int) Math.min(Math.max(length, WINDOW_BYTES), size - position));
      windowStart = position;
      while (window.hasRemaining()) {
        if (channel.read(window, position + window.position()) < 0) {
          throw new IOException("it shrank while it was being read");
        }
      }
    }
    return window.slice((int) (position - windowStart), length).order(ByteOrder.LITTLE_ENDIAN);
  }

  byte[] bytes(long position, int length) throws IOException {
    ByteBuffer view = at(position, length);
    byte[] bytes = new byte[length];
    view.get(bytes);
    return bytes;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
