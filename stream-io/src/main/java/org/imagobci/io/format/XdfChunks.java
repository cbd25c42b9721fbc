package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * Walks the chunks of an XDF file: a length, a two-byte tag, and content. It resumes after damage
 * at the next boundary chunk, and ends where the file was cut or is padded with zeros.
 */
final class XdfChunks {
  static final int FILE_HEADER = 1;
  static final int STREAM_HEADER = 2;
  static final int SAMPLES = 3;
  static final int CLOCK_OFFSET = 4;
  static final int STREAM_FOOTER = 6;

  private static final int MAGIC_BYTES = 4;
  private static final int SCAN_BYTES = 1 << 16;
  private static final ByteBuffer BOUNDARY =
      ByteBuffer.wrap(HexFormat.of().parseHex("43A546DCCBF5410FB30ED5467383CBE4"));

  private final BinaryFile file;

  /** Where the zeros at the end of the file begin. */
  private final long dataEnd;

  private long position;
  private long end = MAGIC_BYTES;
  private int tag;
  private boolean cut;
  private boolean damaged;

  XdfChunks(BinaryFile file) throws IOException {
    this.file = file;
    long last = file.size();
    for (boolean zeros = true; zeros && last > 0; ) {
      int count = (int) Math.min(SCAN_BYTES, last);
      ByteBuffer block = file.at(last - count, count);
      while (count > 0 && block.get(count - 1) == 0) {
        count--;
        last--;
      }
      zeros = count == 0;
    }
    dataEnd = last;
  }

  /** Moves to the content of the next chunk, if there is one. */
  boolean next() throws IOException {
    while (end < dataEnd) {
      position = end;
      end = file.size();
      long length = length();
      tag = length >= 2 && has(2) ? take(2).getChar() : 0;
      if (length >= 2 && length - 2 <= end - position && tag > 0) {
        end = position + length - 2;
        if (end > dataEnd && end < file.size()) {
          // Padding follows, and may have begun inside this chunk.
          end = Math.max(dataEnd, position);
          cut = true;
        }
        return true;
      }
      long content = position;
      end = afterNextBoundary(position);
      if (end < file.size()) {
        damaged = true;
      } else {
        cut = true;
        position = content;
        end = Math.max(dataEnd, content);
        return tag == SAMPLES;
      }
    }
    return false;
  }

  void rewind() {
    end = MAGIC_BYTES;
  }

  int tag() {
    return tag;
  }

  /** Bytes left in this chunk. */
  long remaining() {
    return end - position;
  }

  boolean has(long bytes) {
    return bytes >= 0 && bytes <= remaining();
  }

  /** The next bytes of this chunk, which {@link #has} them. */
  ByteBuffer take(int bytes) throws IOException {
    position += bytes;
    return file.at(position - bytes, bytes);
  }

  /** A number led by its own width of 1, 4 or 8 bytes; negative if there is none. */
  long length() throws IOException {
    int width = has(1) ? take(1).get() : 0;
    if (!has(width)) {
      return -1;
    }
    return switch (width) {
      case 1 -> take(1).get() & 0xFF;
      case 4 -> Integer.toUnsignedLong(take(4).getInt());
      case 8 -> take(8).getLong();
      default -> -1;
    };
  }

  String text(long bytes) throws IOException {
    byte[] text = new byte[Limits.atMost(bytes, Limits.HEADER_BYTES, "bytes of text in a chunk")];
    take(text.length).get(text);
    return BinaryFile.text(text);
  }

  /** Notes that this chunk's content makes no sense. At the end of the file, that is a cut. */
  void reject() {
    cut |= end >= dataEnd;
    damaged |= end < dataEnd;
  }

  boolean wasCut() {
    return cut;
  }

  boolean wasDamaged() {
    return damaged;
  }

  private long afterNextBoundary(long from) throws IOException {
    int mark = BOUNDARY.limit();
    for (long start = from; start + mark <= dataEnd; start += SCAN_BYTES / 2) {
      ByteBuffer block = file.at(start, (int) Math.min(SCAN_BYTES / 2 + mark, dataEnd - start));
      for (int i = 0; i + mark <= block.limit(); i++) {
        if (block.get(i) == BOUNDARY.get(0) && block.slice(i, mark).equals(BOUNDARY)) {
          return start + i + mark;
        }
      }
    }
    return file.size();
  }
}
