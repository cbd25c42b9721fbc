package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import org.imagobci.server.people.People;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes for people over HTTP: who may use them, and files larger than a message. */
class TransfersTest {
  private static final String IMPORT = "/v1/people/_import?as=B&token=operator";

  @TempDir Path data;
  private final byte[] signal = new byte[6_000_000];
  private People people;
  private Server server;

  @BeforeEach
  void start() throws IOException {
    people = new People(data, Clock.systemUTC());
    people.add("A", person -> person);
    new Random(1).nextBytes(signal);
    Files.write(
        Files.createDirectories(data.resolve("people/A/recordings")).resolve("run.xdf"), signal);
    ServerSettings settings =
        new ServerSettings(
            "127.0.0.1", 0, "operator", "listener", null, null, List.of(), List.of());
    server = Server.start(settings, List.of(), List::of, people);
  }

  @AfterEach
  void stop() {
    server.close();
    people.close();
  }

  @ParameterizedTest
  @CsvSource({
    "GET, ''",
    "GET, /A",
    "GET, /A/export",
    "GET, /A/recordings/run.xdf",
    "DELETE, /A",
    "POST, /_import"
  })
  void onlyTheFullTokenReachesPeople(String method, String path) throws Exception {
    assertEquals(
        401,
        send(request("/v1/people" + path).method(method, BodyPublishers.noBody())).statusCode());
    assertEquals(
        403,
        send(request("/v1/people" + path + "?token=listener")
                .method(method, BodyPublishers.noBody()))
            .statusCode());
    assertEquals(1, people.list().size());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anExportComesBackAsAnImport(boolean expectContinue) throws Exception {
    HttpResponse<byte[]> zip = send(request("/v1/people/A/export?token=operator"));
    assertEquals(
        "attachment; filename=\"A.zip\"",
        zip.headers().firstValue("content-disposition").orElseThrow());
    assertEquals(
        201,
        send(request(IMPORT)
                .expectContinue(expectContinue)
                .POST(BodyPublishers.ofByteArray(zip.body())))
            .statusCode());
    assertArrayEquals(
        signal, send(request("/v1/people/B/recordings/run.xdf?token=operator")).body());
  }

  @Test
  void theNextRequestWaitsForADownload() throws IOException {
    String head =
        " /v1/people/A/recordings/run.xdf?token=operator HTTP/1.1\r\nHost: localhost\r\n\r\n";
    try (Socket socket = open("HEAD" + head + "GET" + head + "GET /healthz HTTP/1.0\r\n\r\n")) {
      String all = new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
      String[] around =
          all.split(Pattern.quote(new String(signal, 0, 32, StandardCharsets.ISO_8859_1)));
      assertEquals(2, around.length);
      assertTrue(around[1].startsWith("HTTP/1.1 200", signal.length - 32) && all.endsWith("ok\n"));
    }
  }

  @Test
  void anUploadThatBreaksOffLeavesNothing() throws Exception {
    Socket socket =
        open("POST " + IMPORT + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999\r\n\r\nPK");
    Rig.await(() -> data.resolve("people").toFile().list().length == 3);
    socket.close();
    Rig.await(() -> Set.of(data.resolve("people").toFile().list()).equals(Set.of(".lock", "A")));
  }

  private Socket open(String text) throws IOException {
    Socket socket = new Socket("127.0.0.1", server.port());
    socket.setSoTimeout(Peer.PATIENCE_SECONDS * 1000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path))
        .timeout(Duration.ofSeconds(Peer.PATIENCE_SECONDS));
  }

  private static HttpResponse<byte[]> send(HttpRequest.Builder request) throws Exception {
    return Rig.HTTP.send(request.build(), BodyHandlers.ofByteArray());
  }
}
