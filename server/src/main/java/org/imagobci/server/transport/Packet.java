package org.imagobci.server.transport;

import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.ProtocolJson;

/**
 * A message, framed once for every client. Its bytes are a WebSocket header, the JSON and a line
 * feed: a WebSocket client is sent the first two, and a TCP client the last two. A server's frames
 * are not masked (RFC 6455, 5.1), so they are the same for all.
 */
final class Packet {
  private static final byte[] STAMP_FIELD = ascii(",\"sent_ms\":");
  private static final int FINAL_TEXT = 0x81;
  private static final int FINAL_CLOSE = 0x88;
  private static final int FINAL_PONG = 0x8a;
  private static final int LONGEST_HEADER = 10;

  final MessageKind kind;
  final long madeNanos;
  private final byte[] bytes;
  private final int lineStart;
  private final int frameEnd;
  private final int lineEnd;

  private Packet(
      MessageKind kind, long madeNanos, byte[] bytes, int lineStart, int frameEnd, int lineEnd) {
    this.kind = kind;
    this.madeNanos = madeNanos;
    this.bytes = bytes;
    this.lineStart = lineStart;
    this.frameEnd = frameEnd;
    this.lineEnd = lineEnd;
  }

  /** Frames a compact JSON object and adds {@code sent_ms}, by which a client tells its age. */
  static Packet of(byte[] json, MessageKind kind, long nowNanos) {
    byte[] stamp = ascii(Long.toString(System.currentTimeMillis()));
    int length = json.length + STAMP_FIELD.length + stamp.length;
    ByteBuffer out = header(FINAL_TEXT, length);
    int start = out.position();
    out.put(json, 0, json.length - 1).put(STAMP_FIELD).put(stamp).put((byte) '}').put((byte) '\n');
    return new Packet(kind, nowNanos, out.array(), start, start + length, start + length + 1);
  }

  static Packet lasting(byte[] json) {
    return of(json, MessageKind.LASTING, 0);
  }

  static Packet error(String message) {
    return lasting(ProtocolJson.error(message));
  }

  static Packet pong(byte[] payload) {
    return control(FINAL_PONG, payload);
  }

  static Packet close(WebSocketCloseStatus status) {
    return control(FINAL_CLOSE, ByteBuffer.allocate(2).putShort((short) status.code()).array());
  }

  /** The bytes that a socket did not take. They must follow, however old they grow. */
  static Packet rest(ByteBuffer unsent) {
    byte[] bytes = Arrays.copyOfRange(unsent.array(), unsent.position(), unsent.limit());
    return new Packet(MessageKind.LASTING, 0, bytes, 0, bytes.length, bytes.length);
  }

  /** A view of the shared bytes. */
  ByteBuffer framed(Framing framing) {
    return framing == Framing.LINE
        ? ByteBuffer.wrap(bytes, lineStart, lineEnd - lineStart)
        : ByteBuffer.wrap(bytes, 0, frameEnd);
  }

  /** A frame that only WebSocket has; as a line it is empty. */
  private static Packet control(int firstByte, byte[] payload) {
    ByteBuffer out = header(firstByte, payload.length).put(payload);
    return new Packet(MessageKind.LASTING, 0, out.array(), 0, out.position(), 0);
  }

  /** A buffer with the header of RFC 6455, 5.2, and room for the payload and a line feed. */
  private static ByteBuffer header(int firstByte, int length) {
    ByteBuffer out = ByteBuffer.allocate(LONGEST_HEADER + length + 1).put((byte) firstByte);
    if (length < 126) {
      return out.put((byte) length);
    }
    return length <= 0xffff
        ? out.put((byte) 126).putShort((short) length)
        : out.put((byte) 127).putLong(length);
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
