package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.imagobci.core.ImagoException;
import org.imagobci.server.protocol.AdaptationState;
import org.imagobci.server.protocol.ClientMessage;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.ProtocolJson;
import org.imagobci.server.protocol.Replies.StationState;
import org.imagobci.server.protocol.StationPort;
import org.jspecify.annotations.Nullable;

/** A station that says what a test tells it to, and notes what it is told. */
final class ScriptedStation implements StationPort {
  final BlockingQueue<ClientMessage> received = new LinkedBlockingQueue<>();
  final Histogram latency = new Histogram(3);

  /** A trial with the label {@code slow} waits for a permit. */
  final Semaphore slow = new Semaphore(0);

  final BlockingQueue<Object> departed = new LinkedBlockingQueue<>();
  volatile @Nullable Object lastConnection;
  volatile boolean stopped;
  volatile boolean decoding = true;
  private final String name;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();

  ScriptedStation(String name) {
    this.name = name;
  }

  static String trial(String label) {
    return "{\"type\":\"trial-start\",\"label\":\"" + label + "\"}";
  }

  static byte[] decision(long seq) {
    String rest = "\"probabilities\":{\"left\":0.875,\"right\":0.125},\"quality\":\"ok\"}";
    return ("{\"type\":\"decision\",\"seq\":" + seq + ",\"label\":\"left\"," + rest)
        .getBytes(UTF_8);
  }

  static byte[] command(long seq) {
    return ("{\"type\":\"command\",\"seq\":" + seq + ",\"label\":\"left\"}").getBytes(UTF_8);
  }

  void decide(long seq) {
    send(decision(seq), MessageKind.DECISION);
  }

  void send(byte[] message, MessageKind kind) {
    listeners.forEach(listener -> listener.send(message, kind));
  }

  ClientMessage nextReceived() throws InterruptedException {
    return Optional.ofNullable(received.poll(Peer.PATIENCE_SECONDS, TimeUnit.SECONDS))
        .orElseThrow();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean decoding() {
    return decoding;
  }

  @Override
  public StationState state(int clients) {
    return new StationState(
        name, null, null, adaptation(), null, null, null, null, null, null, 0, 0, 0, 0, clients);
  }

  @Override
  public AdaptationState adaptation() {
    return new AdaptationState("supervised", true, true, 0, 0.75, null, null);
  }

  @Override
  public List<byte[]> greeting() {
    ObjectNode hello =
        JsonNodeFactory.instance.objectNode().put("type", "hello").put("station", name);
    return List.of(ProtocolJson.bytes(hello), "{\"type\":\"status\"}".getBytes(UTF_8));
  }

  @Override
  public void listen(Listener listener) {
    listeners.add(listener);
  }

  @Override
  public void receive(ClientMessage message, @Nullable Object connection) {
    if (Thread.currentThread().getName().contains("network")) {
      throw new AssertionError("Called on an event loop");
    }
    switch (message instanceof ClientMessage.TrialStart start ? start.label() : "") {
      case "refused" -> throw new ImagoException("Not now.");
      case "broken" -> throw new IllegalStateException("a planted fault");
      case "slow" -> slow.acquireUninterruptibly();
      default -> {}
    }
    lastConnection = connection;
    received.add(message);
  }

  @Override
  public void left(Object connection) {
    departed.add(connection);
  }

  @Override
  public void stopCommands() {
    stopped = true;
  }

  @Override
  public Optional<Path> recording(String file) {
    return Optional.empty();
  }

  @Override
  public Optional<Resource> resource(List<String> path, Map<String, String> query) {
    return path.get(0).equals("models")
        ? Optional.of(new Resource("text/html", (path + " " + query).getBytes(UTF_8)))
        : Optional.empty();
  }

  @Override
  public Counters counters() {
    return new Counters(11, 2, 3, 4, 5, 6, 7, 8, latency.copy());
  }
}
