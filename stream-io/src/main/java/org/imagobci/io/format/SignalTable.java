package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The signal headers of EDF and GDF: 256 bytes a signal, stored field by field. A field is named by
 * the offset and width that it would have with one signal.
 */
final class SignalTable {
  static final int BLOCK = 256;

  private final ByteBuffer bytes;
  private final int signals;

  SignalTable(BinaryFile file, int signals) throws IOException {
    this.bytes = file.at(BLOCK, BLOCK * signals);
    this.signals = signals;
  }

  int signals() {
    return signals;
  }

  String text(int offset, int width, int signal) {
    return BinaryFile.text(bytes, offset * signals + width * signal, width);
  }

  double number(int offset, SampleType type, int signal) {
    return type.get(bytes, offset * signals + type.bytes() * signal);
  }
}
