package org.imagobci.io.format;

import java.nio.ByteBuffer;

/** How one value is stored. The 24-bit types are always little-endian. */
enum SampleType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT24(3),
  UINT24(3),
  INT32(4),
  UINT32(4),
  INT64(8),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  int bytes() {
    return bytes;
  }

  /** Every value of a buffer. */
  double[] all(ByteBuffer from) {
    double[] values = new double[from.limit() / bytes];
    for (int i = 0; i < values.length; i++) {
      values[i] = get(from, i * bytes);
    }
    return values;
  }

  double get(ByteBuffer from, int at) {
    return switch (this) {
      case INT8 -> from.get(at);
      case UINT8 -> from.get(at) & 0xFF;
      case INT16 -> from.getShort(at);
      case UINT16 -> from.getChar(at);
      case INT24 -> from.getChar(at) | from.get(at + 2) << 16;
      case UINT24 -> from.getChar(at) | (from.get(at + 2) & 0xFF) << 16;
      case INT32 -> from.getInt(at);
      case UINT32 -> Integer.toUnsignedLong(from.getInt(at));
      case INT64 -> from.getLong(at);
      case FLOAT32 -> from.getFloat(at);
      case FLOAT64 -> from.getDouble(at);
    };
  }
}
