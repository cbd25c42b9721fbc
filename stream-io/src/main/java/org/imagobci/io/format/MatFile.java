package org.imagobci.io.format;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.imagobci.core.ImagoException;

/** Takes one small numeric vector from a MATLAB level 5 file, as saved with -v6 or -v7. */
final class MatFile {
  private static final int HEADER_BYTES = 128;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int FIRST_NUMERIC_CLASS = 6;
  private static final Map<Integer, SampleType> TYPES =
      Map.of(
          1, SampleType.INT8,
          2, SampleType.UINT8,
          3, SampleType.INT16,
          4, SampleType.UINT16,
          5, SampleType.INT32,
          6, SampleType.UINT32,
          7, SampleType.FLOAT32,
          9, SampleType.FLOAT64,
          12, SampleType.INT64,
          13, SampleType.INT64);

  private record Element(int type, ByteBuffer data) {}

  private MatFile() {}

  static boolean matches(String head) {
    return head.startsWith("MATLAB ");
  }

  /** The numeric variable of this name, or else the only one. */
  static double[] vector(Path path, String name) throws IOException {
    ByteBuffer bytes = content(path);
    List<Element> others = new ArrayList<>();
    int budget = Limits.HEADER_BYTES;
    while (bytes.remaining() >= 8) {
      Element variable = next(bytes);
      if (variable.type() == COMPRESSED) {
        ByteBuffer inflated = inflate(variable.data(), budget);
        budget -= inflated.limit();
        variable = next(inflated);
      }
      if (variable.type() != MATRIX) {
        continue;
      }
      ByteBuffer parts = variable.data();
      ByteBuffer flags = next(parts).data();
      if (flags.limit() >= 4 && (flags.getInt(0) & 0xFF) >= FIRST_NUMERIC_CLASS) {
        next(parts); // its dimensions
        ByteBuffer label = next(parts).data();
        Element values = next(parts);
        if (BinaryFile.text(label, 0, label.limit()).equals(name)) {
          return numbers(values);
        }
        others.add(values);
      }
    }
    if (others.size() != 1) {
      throw new ImagoException("expected a numeric variable named " + name);
    }
    return numbers(others.get(0));
  }

  private static ByteBuffer content(Path path) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      ByteBuffer header = file.at(0, HEADER_BYTES);
      if (BinaryFile.text(header, 0, 10).equals("MATLAB 7.3")) {
        throw new ImagoException("MATLAB 7.3 files are not read; save it with -v7, or as text");
      }
      int length = Limits.atMost(file.size(), Limits.HEADER_BYTES, "bytes") - HEADER_BYTES;
      ByteOrder order = header.get(126) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      return file.at(HEADER_BYTES, length).order(order);
    }
  }

  /** An element is a type, a length and data padded to 8 bytes; a short one packs all into 8. */
  private static Element next(ByteBuffer bytes) {
    if (bytes.remaining() >= 8) {
      int word = bytes.getInt();
      boolean packed = word >>> 16 != 0;
      int type = word & 0xFFFF;
      int length = packed ? word >>> 16 : bytes.getInt();
      if (length >= 0 && length <= (packed ? 4 : bytes.remaining())) {
        ByteBuffer data = bytes.slice(bytes.position(), length).order(bytes.order());
        int padded = type == COMPRESSED ? length : (length + 7) & ~7;
        bytes.position(Math.min(bytes.position() + (packed ? 4 : padded), bytes.limit()));
        return new Element(type, data);
      }
    }
    throw new ImagoException("it is cut short or damaged");
  }

  private static ByteBuffer inflate(ByteBuffer packed, int budget) throws IOException {
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(packed.array(), packed.arrayOffset(), packed.limit()))) {
      byte[] bytes = in.readNBytes(budget + 1);
      if (bytes.length > budget) {
        throw new ImagoException("it expands past the limit of 16 MB for a file of labels");
      }
      return ByteBuffer.wrap(bytes).order(packed.order());
    }
  }

  private static double[] numbers(Element element) {
    SampleType type = TYPES.get(element.type());
    if (type == null) {
      throw new ImagoException("its variable does not hold plain numbers");
    }
    int count = Limits.atMost(element.data().limit() / type.bytes(), Limits.EVENTS, "labels");
    double[] values = new double[count];
    Arrays.setAll(values, i -> type.get(element.data(), i * type.bytes()));
    return values;
  }
}
