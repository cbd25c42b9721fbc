package org.imagobci.server.protocol;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A station as the transports see it. Every method may be called from any thread. */
public interface StationPort {
  /** Receives a station's messages, in order, and never blocks. */
  interface Listener {
    /** One JSON object in UTF-8, without a line end. The array is shared and never changes. */
    void send(byte[] message, MessageKind kind);
  }

  /**
   * Counters since the process began.
   *
   * @param latencyMicros a copy of the histogram of all decisions' latencies
   */
  record Counters(
      long decisions,
      long late,
      long skipped,
      long commands,
      long lostSamples,
      long reconnects,
      long trialsLearnt,
      long rollbacks,
      org.HdrHistogram.Histogram latencyMicros) {}

  /** A body for an HTTP reply. */
  record Resource(String contentType, byte[] body) {}

  String name();

  boolean decoding();

  /** The reply to {@code /v1/stations/NAME}. */
  Replies.StationState state(int clients);

  AdaptationState adaptation();

  /** What a new client is sent before anything else, {@code hello} first. Does not block. */
  List<byte[]> greeting();

  /**
   * Adds a listener for the station's lifetime; a transport adds one and fans out to its clients.
   */
  void listen(Listener listener);

  /**
   * Acts on a client's message. It may block on disk or discovery, so it is not called on an event
   * loop.
   *
   * @param connection stands for the connection that the message came by; null for a POST
   * @throws org.imagobci.core.ImagoException with the reason for a refusal
   */
  void receive(ClientMessage message, @Nullable Object connection);

  /** Notes that a connection has closed, after its last message. Does not block. */
  void left(Object connection);

  /**
   * Holds every command from this moment, ahead of the message that asks for it. Does not block.
   */
  void stopCommands();

  /**
   * The reply to a GET of the path below {@code /v1/stations/NAME/}, if there is one. It may block,
   * like {@link #receive}.
   */
  Optional<Resource> resource(List<String> path, Map<String, String> query);

  /** The file of a listed recording. It may block. */
  Optional<Path> recording(String name);

  Counters counters();
}
