package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.imagobci.io.live.Discovery;
import org.imagobci.server.protocol.StationPort;

/** A server on a free loopback port, and the clients that a test opens to it. */
final class Rig implements AutoCloseable {
  static final HttpClient HTTP = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

  static final Discovery.Stream IN_SIGHT =
      new Discovery.Stream(
          "Cap", "EEG", "cap-1", "ward-pc", "1", 250, 8, "float32", "generic", true);

  final Server server;
  private final List<Peer> peers = new ArrayList<>();

  Rig(StationPort... stations) {
    this(ServerSettings.loopback(0), stations);
  }

  Rig(ServerSettings settings, StationPort... stations) {
    server = Server.start(settings, List.of(stations), () -> List.of(IN_SIGHT));
  }

  static void await(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + Duration.ofSeconds(Peer.PATIENCE_SECONDS).toNanos();
    while (!condition.call()) {
      assertTrue(System.nanoTime() < deadline, "The condition never came true");
      Thread.sleep(10);
    }
  }

  Peer connect(Framing framing) throws IOException {
    return framing == Framing.LINE ? lines() : frames("default/events");
  }

  Peer.Lines lines() throws IOException {
    return keep(new Peer.Lines(new Socket("127.0.0.1", server.port() + 1)));
  }

  /** A client whose own buffer fills after a few messages. */
  Peer.Lines narrowLines() throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(2048);
    socket.connect(new InetSocketAddress("127.0.0.1", server.port() + 1));
    return keep(new Peer.Lines(socket));
  }

  Peer.Frames frames(String belowStations, String... headers) {
    String address = "ws://127.0.0.1:" + server.port() + "/v1/stations/" + belowStations;
    return keep(new Peer.Frames(HTTP, address, headers));
  }

  HttpResponse<String> get(String path, String... headers) throws Exception {
    return request("GET", path, "", headers);
  }

  HttpResponse<String> request(String method, String path, String body, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path))
            .timeout(Duration.ofSeconds(Peer.PATIENCE_SECONDS))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (headers.length > 0) {
      request.headers(headers);
    }
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** All that the HTTP port answers to the text, until it closes. */
  String raw(String text) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", server.port())) {
      socket.setSoTimeout(Peer.PATIENCE_SECONDS * 1000);
      socket.getOutputStream().write(text.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  double metric(String name) throws Exception {
    return get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }

  <P extends Peer> P keep(P peer) {
    peers.add(peer);
    return peer;
  }

  @Override
  public void close() throws IOException {
    for (Peer peer : peers) {
      peer.close();
    }
    server.close();
  }
}
