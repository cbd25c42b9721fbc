package org.imagobci.server.transport;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpResponse;
import org.imagobci.core.ImagoException;
import org.imagobci.server.protocol.ClientMessage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutesTest {
  private final ScriptedStation station = new ScriptedStation("default");
  private final ScriptedStation other = new ScriptedStation("a \"b\"");
  private final Rig rig = new Rig(station, other);

  @AfterEach
  void close() throws IOException {
    rig.close();
  }

  @Test
  void isReadyWhileAnyStationDecodesAndAliveRegardless() throws Exception {
    station.decoding = false;
    assertEquals(200, rig.get("/readyz").statusCode());
    other.decoding = false;
    assertEquals(503, rig.get("/readyz").statusCode());
    assertTrue(rig.raw("GET /healthz HTTP/1.0\r\n\r\n").endsWith("\r\n\r\nok\n"));
    assertTrue(rig.raw("HEAD /healthz HTTP/1.0\r\n\r\n").matches("(?s)HTTP/1.1 200.*\r\n\r\n"));
  }

  @Test
  void givesStateWithTheNumberOfClients() throws Exception {
    rig.lines().greeted();
    JsonNode all = Peer.JSON.readTree(rig.get("/v1/stations").body());
    assertEquals(1, all.get(0).get("clients").asInt());
    assertEquals(all.get(1), Peer.JSON.readTree(rig.get("/v1/stations/a%20%22b%22").body()));
    assertEquals(250, Peer.JSON.readTree(rig.get("/v1/streams").body()).at("/0/rate").asInt());
  }

  @Test
  void passesNamesAndTheQueryButNoTokenToTheStation() throws Exception {
    HttpResponse<String> reply =
        rig.get("/v1/stations/default/models/a+b%2F%C3%A9/report?since=3&token=x");
    assertEquals("[models, a+b/é, report] {since=3}", reply.body());
    String policy = reply.headers().firstValue("content-security-policy").orElseThrow();
    assertTrue(policy.startsWith("default-src 'none'"));
  }

  @Test
  void takesAPostAsAMessageOfThePathsType() throws Exception {
    String body = "{\"label\":\"左\",\"type\":\"other\"}";
    HttpResponse<String> reply = rig.request("POST", "/v1/stations/default/trial-start", body);
    assertEquals("default", Peer.JSON.readTree(reply.body()).get("name").asText());
    assertEquals(new ClientMessage.TrialStart("左"), station.nextReceived());
    assertEquals(200, rig.request("POST", "/v1/stations/default/trial-end", "").statusCode());
  }

  @ParameterizedTest
  @CsvSource({
    "GET, /nothing, '', 404",
    "GET, /v1/stations/nobody, '', 404",
    "GET, /v1/stations/default/nothing, '', 404",
    "GET, /v1/stations/default/events, '', 426",
    "GET, /static/../META-INF/MANIFEST.MF, '', 404",
    "GET, /static/uplot/%2e%2e/package.json, '', 404",
    "GET, /static/uplot/..%2fpackage.json, '', 404",
    "GET, /static/uplot, '', 404",
    "POST, /healthz, '', 405",
    "DELETE, /v1/stations/default, '', 405",
    "POST, /v1/stations/default/unheard-of, '', 404",
    "POST, /v1/stations/default/trial-start, {\"label\":\"refused\"}, 400",
    "POST, /v1/stations/default/trial-start, left, 400",
    "POST, /v1/stations/default/trial-start, {\"label\":\"broken\"}, 500",
    "POST, /v1/stations/default/select-person, {\"id\":\"A\"}, 400"
  })
  void explainsWhatItCannotDo(String method, String path, String body, int status)
      throws Exception {
    HttpResponse<String> reply = rig.request(method, path, body);
    assertEquals(status, reply.statusCode());
    assertEquals("error", Peer.JSON.readTree(reply.body()).get("type").asText());
  }

  @ParameterizedTest
  @CsvSource({
    "/, text/html",
    "/game, text/html",
    "/static/imago.js, text/javascript",
    "/static/uplot/uPlot.min.css, text/css"
  })
  void servesThePagesWithoutInlineScript(String path, String type) throws Exception {
    HttpResponse<String> reply = rig.get(path);
    assertEquals(200, reply.statusCode());
    assertTrue(reply.headers().firstValue("content-type").orElseThrow().startsWith(type));
    String policy = reply.headers().firstValue("content-security-policy").orElseThrow();
    assertTrue(policy.startsWith("default-src 'self';") && !policy.contains("script-src"));
  }

  @Test
  void repliesInTheOrderOfTheRequests() throws Exception {
    String replies =
        rig.raw(
            "GET /v1/streams HTTP/1.1\r\n\r\nGET /healthz HTTP/1.1\r\n\r\n"
                + "GET /readyz HTTP/1.1\r\nConnection: close\r\n\r\n");
    assertTrue(replies.matches("(?s).*ward-pc.*\nok\n.*decoding\n"), replies);
  }

  @Test
  void givesMetricsByStation() throws Exception {
    for (long micros : new long[] {80, 100, 900, 30_000, 5_000_000}) {
      station.latency.recordValue(micros);
    }
    String latency = "imago_decision_latency_seconds_";
    assertEquals(2, rig.metric(latency + "bucket{station=\"default\",le=\"1.0E-4\"}"));
    assertEquals(3, rig.metric(latency + "bucket{station=\"default\",le=\"0.02\"}"));
    assertEquals(5, rig.metric(latency + "count{station=\"default\"}"));
    assertEquals(5.031, rig.metric(latency + "sum{station=\"default\"}"), 0.01);
    assertEquals(11, rig.metric("imago_decisions_total{station=\"a \\\"b\\\"\"}"));
    assertEquals(2, rig.metric("imago_late_decisions_total{station=\"default\"}"));
    assertEquals(3, rig.metric("imago_skipped_windows_total{station=\"default\"}"));
    assertEquals(5, rig.metric("imago_lost_samples_total{station=\"default\"}"));
    assertEquals(6, rig.metric("imago_reconnects_total{station=\"default\"}"));
    assertEquals(0.75, rig.metric("imago_adaptation_accuracy{station=\"default\"}"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void namesThePortInUseAndKeepsNeither(int offset) throws Exception {
    int port = rig.server.port();
    rig.close();
    try (ServerSocket taken =
        new ServerSocket(port + offset, 1, InetAddress.getLoopbackAddress())) {
      String message =
          assertThrows(ImagoException.class, () -> new Rig(ServerSettings.loopback(port)))
              .getMessage();
      assertTrue(message.matches("Port " + taken.getLocalPort() + " .* in use .*"), message);
    }
    try (Rig again = new Rig(ServerSettings.loopback(port))) {
      assertEquals("http://127.0.0.1:" + port + "/", again.server.url());
    }
  }
}
