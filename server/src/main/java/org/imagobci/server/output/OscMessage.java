package org.imagobci.server.output;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** One message of Open Sound Control 1.0: an address, type tags, then big-endian arguments. */
final class OscMessage {
  private static final int ALIGNMENT = 4;

  private final String address;
  private final StringBuilder tags = new StringBuilder(",");
  private final ByteArrayOutputStream arguments = new ByteArrayOutputStream();

  OscMessage(String address) {
    this.address = address;
  }

  OscMessage add(double number) {
    tags.append('f');
    arguments.writeBytes(ByteBuffer.allocate(Float.BYTES).putFloat((float) number).array());
    return this;
  }

  OscMessage addWhole(int number) {
    tags.append('i');
    arguments.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(number).array());
    return this;
  }

  OscMessage add(String text) {
    tags.append('s');
    writePadded(text, arguments);
    return this;
  }

  byte[] bytes() {
    ByteArrayOutputStream packet = new ByteArrayOutputStream();
    writePadded(address, packet);
    writePadded(tags.toString(), packet);
    packet.writeBytes(arguments.toByteArray());
    return packet.toByteArray();
  }

  /** A string ends in one to four zeros, up to a multiple of four bytes. */
  private static void writePadded(String text, ByteArrayOutputStream out) {
    byte[] bytes = text.replace('\0', ' ').getBytes(StandardCharsets.UTF_8);
    out.writeBytes(bytes);
    out.writeBytes(new byte[ALIGNMENT - bytes.length % ALIGNMENT]);
  }
}
