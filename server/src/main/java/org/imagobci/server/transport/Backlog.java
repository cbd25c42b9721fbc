package org.imagobci.server.transport;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.imagobci.server.metrics.Traffic;
import org.imagobci.server.protocol.MessageKind;
import org.jspecify.annotations.Nullable;

/**
 * What one client has yet to get, and when to give up on it. Packets are dropped by age, not by
 * count, so that a client that keeps up misses nothing however fast the signal is played. For one
 * thread at a time.
 */
final class Backlog {
  /** Linux doubles the size that it is asked for. */
  private static final int KERNEL_BYTES = 2 * TransportLimits.SEND_BUFFER_BYTES;

  private static final long COMMAND_NANOS = TransportLimits.COMMAND_LIFE.toNanos();
  private static final long DECISION_NANOS = TransportLimits.DECISION_LIFE.toNanos();

  private record SentCommand(long endOffset, long madeNanos) {}

  private final Framing framing;
  private final Traffic traffic;
  private final Deque<Packet> waiting = new ArrayDeque<>();
  private final Deque<SentCommand> sentCommands = new ArrayDeque<>();
  private long sentBytes;

  Backlog(Framing framing, Traffic traffic) {
    this.framing = framing;
    this.traffic = traffic;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Returns false if there is no room, even after dropping the oldest packet that may go. */
  boolean add(Packet packet) {
    if (waiting.size() >= TransportLimits.BACKLOG) {
      if (waiting.getFirst().kind == MessageKind.LASTING) {
        return false;
      }
      countDropped(waiting.removeFirst());
    }
    waiting.addLast(packet);
    return true;
  }

  void addFirst(List<Packet> packets) {
    for (int i = packets.size() - 1; i >= 0; i--) {
      waiting.addFirst(packets.get(i));
    }
  }

  List<Packet> removeAll() {
    List<Packet> all = List.copyOf(waiting);
    waiting.clear();
    return all;
  }

  /** Takes back the end of the last packet, for which the socket had no room. */
  void putBack(ByteBuffer unsent) {
    sentBytes -= unsent.remaining();
    waiting.addFirst(Packet.rest(unsent));
  }

  /** The bytes of the next packet that is still worth sending. They count as sent. */
  @Nullable ByteBuffer next(long nowNanos) {
    for (Packet packet; (packet = waiting.pollFirst()) != null; ) {
      if (!expired(packet, nowNanos)) {
        return send(packet);
      }
      countDropped(packet);
    }
    return null;
  }

  /** Forgets the commands that more than a full send buffer has followed: they have left. */
  void startWrite() {
    while (!sentCommands.isEmpty()
        && sentCommands.getFirst().endOffset() < sentBytes - KERNEL_BYTES) {
      sentCommands.removeFirst();
    }
  }

  /** Whether a full socket may still hold an old command, which only a reset can take back. */
  boolean mayHoldOldCommand(long nowNanos) {
    return !sentCommands.isEmpty()
        && nowNanos - sentCommands.getFirst().madeNanos() > COMMAND_NANOS;
  }

  void dropCommands() {
    waiting.removeIf(packet -> packet.kind == MessageKind.COMMAND);
  }

  void dropExpired(long nowNanos) {
    for (int left = waiting.size(); left > 0; left--) {
      Packet packet = waiting.removeFirst();
      if (expired(packet, nowNanos)) {
        countDropped(packet);
      } else {
        waiting.addLast(packet);
      }
    }
  }

  private ByteBuffer send(Packet packet) {
    ByteBuffer bytes = packet.framed(framing);
    sentBytes += bytes.remaining();
    if (packet.kind == MessageKind.COMMAND) {
      sentCommands.addLast(new SentCommand(sentBytes, packet.madeNanos));
    }
    return bytes;
  }

  private static boolean expired(Packet packet, long nowNanos) {
    long life = packet.kind == MessageKind.COMMAND ? COMMAND_NANOS : DECISION_NANOS;
    return packet.kind != MessageKind.LASTING && nowNanos - packet.madeNanos > life;
  }

  private void countDropped(Packet packet) {
    traffic.count(
        packet.kind == MessageKind.COMMAND
            ? Traffic.Event.DROPPED_COMMANDS
            : Traffic.Event.DROPPED_DECISIONS);
  }
}
