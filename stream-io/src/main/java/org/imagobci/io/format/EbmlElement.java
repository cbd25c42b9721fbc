package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * An element of EBML, the binary tree format of OpenViBE's streams: an identifier, a length, and
 * content that is either a value or further elements.
 *
 * @param start where its content begins
 */
record EbmlElement(BinaryFile file, long id, long start, long end) {
  /** OpenViBE's 64-bit identifiers take up to this many bytes. */
  private static final int MOST_NUMBER_BYTES = 10;

  /** The element at this position, or null if there is no whole one before the limit. */
  static @Nullable EbmlElement at(BinaryFile file, long position, long limit) throws IOException {
    ByteBuffer head = file.at(position, (int) Math.min(2 * MOST_NUMBER_BYTES, limit - position));
    OptionalLong id = number(head);
    long length = number(head).orElse(-1);
    long start = position + head.position();
    return id.isEmpty() || length < 0 || length > limit - start
        ? null
        : new EbmlElement(file, id.getAsLong(), start, start + length);
  }

  /** A number has one byte more than it has leading zero bits, and a one bit ends those. */
  private static OptionalLong number(ByteBuffer bytes) {
    if (!bytes.hasRemaining()) {
      return OptionalLong.empty();
    }
    int at = bytes.position();
    int second = bytes.remaining() > 1 ? bytes.get(at + 1) & 0xFF : 0;
    int length = Integer.numberOfLeadingZeros(bytes.get(at) << 24 | second << 16) + 1;
    if (length > Math.min(bytes.remaining(), MOST_NUMBER_BYTES)) {
      return OptionalLong.empty();
    }
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = value << 8 | bytes.get() & 0xFF;
    }
    return OptionalLong.of(7 * length < Long.SIZE ? value & (1L << 7 * length) - 1 : value);
  }

  /** The elements within this one that have this identifier, up to the limit for events. */
  List<EbmlElement> children(long wanted) throws IOException {
    List<EbmlElement> children = new ArrayList<>();
    for (EbmlElement next = at(file, start, end); next != null; next = at(file, next.end, end)) {
      if (next.id == wanted) {
        children.add(next);
        Limits.atMost(children.size(), Limits.EVENTS, "elements of one kind");
      }
    }
    return children;
  }

  /** The first element down this path of identifiers; an empty one if there is none. */
  EbmlElement child(long... path) throws IOException {
    EbmlElement found = this;
    for (long wanted : path) {
      EbmlElement next = at(file, found.start, found.end);
      while (next != null && next.id != wanted) {
        next = at(file, next.end, found.end);
      }
      found = next == null ? new EbmlElement(file, wanted, end, end) : next;
    }
    return found;
  }

  long length() {
    return end - start;
  }

  /** Its content as a big-endian number; 0 is stored as nothing. */
  long unsigned() throws IOException {
    long value = 0;
    for (byte part : file.bytes(start, Limits.atMost(length(), Long.BYTES, "bytes in a number"))) {
      value = value << 8 | part & 0xFF;
    }
    return value;
  }

  /** Its content as the text of a label. */
  String text() throws IOException {
    int length = (int) Math.min(length(), 256);
    return BinaryFile.text(file.at(start, length), 0, length);
  }
}
