package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
import org.imagobci.server.protocol.StationPort;

/** A station that says what a test tells it to, and notes what it is told. */
final class ScriptedStation implements StationPort {
  final BlockingQueue<JsonNode> received = new LinkedBlockingQueue<>();
  final Histogram latency = new Histogram(3);

  /** A message of type {@code slow} waits for a permit. */
  final Semaphore slow = new Semaphore(0);

  volatile boolean decoding = true;
  private final String name;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();

  ScriptedStation(String name) {
    this.name = name;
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
    send(decision(seq), true);
  }

  void send(byte[] message, boolean perishable) {
    listeners.forEach(listener -> listener.send(message, perishable));
  }

  JsonNode nextReceived() throws InterruptedException {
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
  public ObjectNode state() {
    ObjectNode state = JsonNodeFactory.instance.objectNode().put("name", name);
    state.putObject("adaptation").put("paused", true).put("accuracy", 0.75);
    return state;
  }

  @Override
  public List<byte[]> greeting() {
    ObjectNode hello =
        JsonNodeFactory.instance.objectNode().put("type", "hello").put("station", name);
    return List.of(MessageJson.bytes(hello), "{\"type\":\"status\"}".getBytes(UTF_8));
  }

  @Override
  public void listen(Listener listener) {
    listeners.add(listener);
  }

  @Override
  public boolean receive(String type, JsonNode message) {
    if (Thread.currentThread().getName().contains("network")) {
      throw new AssertionError("Called on an event loop");
    }
    switch (type) {
      case "unheard-of" -> {
        return false;
      }
      case "refused" -> throw new ImagoException("Not now.");
      case "broken" -> throw new IllegalStateException("a planted fault");
      case "slow" -> slow.acquireUninterruptibly();
      default -> {}
    }
    return received.add(message);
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
