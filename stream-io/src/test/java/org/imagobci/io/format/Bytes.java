package org.imagobci.io.format;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Builds little-endian test files. */
final class Bytes {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  Bytes ints(int width, long... values) {
    for (long value : values) {
      for (int i = 0; i < width; i++) {
        out.write((int) (value >> 8 * i));
      }
    }
    return this;
  }

  Bytes floats(double... values) {
    Arrays.stream(values).forEach(value -> ints(4, Float.floatToIntBits((float) value)));
    return this;
  }

  Bytes doubles(double... values) {
    Arrays.stream(values).forEach(value -> ints(8, Double.doubleToLongBits(value)));
    return this;
  }

  Bytes text(String text) {
    return raw(text.getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Fields of one width, padded with spaces. */
  Bytes fields(int width, Object... values) {
    for (Object value : values) {
      text(value + " ".repeat(width - value.toString().length()));
    }
    return this;
  }

  Bytes raw(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  Bytes zerosTo(int size) {
    return raw(new byte[size - size()]);
  }

  int size() {
    return out.size();
  }

  byte[] toArray() {
    return out.toByteArray();
  }
}
