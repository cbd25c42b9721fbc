package org.imagobci.server.transport;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.http.HttpResponse;
import java.net.http.WebSocketHandshakeException;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every refusal happens beside a healthy client, which must go on receiving. */
class GuardsTest {
  private static final String TOKEN = "op+erator/token=";
  private static final String GAME = "http://localhost:5173";
  private static final String STATION = "/v1/stations/default";
  private static final String[] OPERATOR = {"Authorization", "Bearer " + TOKEN};
  private static final ServerSettings SETTINGS =
      new ServerSettings(
          "127.0.0.1", 0, TOKEN, "listener", null, null, List.of(GAME), List.of("eeg.example"));

  private final ScriptedStation station = new ScriptedStation("default");
  private final Rig rig = new Rig(SETTINGS, station);
  private final Peer healthy;

  GuardsTest() throws Exception {
    healthy = connect(Framing.WEBSOCKET, TOKEN);
  }

  @AfterEach
  void theHealthyClientStillReceivesAndTheStationWasNotDriven() throws Exception {
    try (rig) {
      station.decide(7);
      assertEquals(7, healthy.expect("decision").get("seq").asInt());
      assertEquals(List.of(), List.copyOf(station.received));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/healthz, 200, 200",
    "/readyz, 200, 200",
    "/static/uplot/uPlot.min.css, 200, 200",
    "/metrics, 401, 200",
    "/v1/stations, 401, 200",
    "/v1/stations/default, 401, 200",
    "//v1/%73tations/default/, 401, 200",
    "/v1/streams, 401, 403",
    "/v1/stations/default/models, 401, 403"
  })
  void eachRouteNeedsItsRole(String path, int stranger, int listener) throws Exception {
    assertEquals(stranger, rig.get(path).statusCode());
    assertEquals(stranger, rig.get(path + "?token=wrong").statusCode());
    assertEquals(listener, rig.get(path + "?token=listener").statusCode());
    assertEquals(200, rig.get(path, OPERATOR).statusCode());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"type\":\"auth\",\"token\":\"wrong\"}",
        "{\"type\":\"auth\"}",
        "{\"type\":\"trial-end\"}",
        "nonsense"
      })
  void aTcpClientGetsOneTryAtTheToken(String line) throws Exception {
    Peer peer = rig.lines();
    peer.send(line + "\n" + auth(TOKEN) + "\n{\"type\":\"trial-end\"}");
    peer.expectError("token");
    assertNull(peer.next());
  }

  @Test
  void aSilentTcpClientIsSentNoDataAndThenAway() throws Exception {
    Peer peer = rig.lines();
    station.decide(1);
    healthy.expect("decision");
    peer.expectError("token");
    assertNull(peer.next());
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void aListenerCannotDrive(Framing framing) throws Exception {
    Peer peer = connect(framing, "listener");
    peer.send("{\"type\":\"trial-end\"}");
    peer.expectError("only listen");
    assertEquals(403, rig.request("POST", STATION + "/trial-end?token=listener", "").statusCode());
  }

  @Test
  void aWebSocketNeedsTheTokenAndAKnownOrigin() throws Exception {
    assertEquals(401, refusedHandshake("wrong"));
    assertEquals(403, refusedHandshake(TOKEN, "Origin", "http://elsewhere.example"));
    assertEquals(403, refusedHandshake(TOKEN, "Origin", "null"));
    for (String origin : List.of(GAME, "http://127.0.0.1:" + rig.server.port())) {
      rig.frames("default/events?token=" + TOKEN, "Origin", origin).greeted();
    }
  }

  @Test
  void onlyAListedPageMayReadOrPost() throws Exception {
    String post = STATION + "/trial-end?token=" + TOKEN;
    assertEquals(403, rig.request("POST", post, "", "Origin", "http://localhost:1").statusCode());
    for (String method : List.of("OPTIONS", "GET")) {
      HttpResponse<String> reply = rig.request(method, STATION, "", "Origin", GAME);
      assertEquals(method.equals("GET") ? 401 : 204, reply.statusCode());
      assertEquals(List.of(GAME), reply.headers().allValues("access-control-allow-origin"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/v1/stations, elsewhere.example:8750, 403",
    "/v1/stations, eeg.example, 200",
    "/v1/stations, ward-pc:9000, 200",
    "/healthz, elsewhere.example, 200"
  })
  void answersToItsOwnNamesAlone(String path, String host, int status) throws Exception {
    String headers = "Host: " + host + "\r\nOrigin: http://" + host + "\r\n\r\n";
    String reply = rig.raw("GET " + path + "?token=listener HTTP/1.0\r\n" + headers);
    assertTrue(reply.startsWith("HTTP/1.1 " + status), reply);
  }

  @Test
  void anHttpRequestToTheTcpPortDrivesNothing() throws Exception {
    try (Rig open = new Rig(station)) {
      Peer peer = open.lines().greeted();
      peer.send("POST / HTTP/1.1\r\nHost: localhost\r\n\r\n{\"type\":\"trial-end\"}");
      peer.expectError("JSON lines");
      assertNull(peer.next());
    }
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void anOversizedMessageEndsTheConnection(Framing framing) throws Exception {
    Peer peer = connect(framing, TOKEN);
    peer.send(
        "{\"type\":\"trial-end\",\"padding\":\""
            + "x".repeat(TransportLimits.MESSAGE_BYTES)
            + "\"}");
    peer.expectError("too large");
    assertNull(peer.next());
  }

  @Test
  void oversizedAndMalformedRequestsAreRefused() throws Exception {
    String post = "POST " + STATION + "/trial-end HTTP/1.1\r\nContent-Length: 200000\r\n\r\n";
    assertTrue(rig.raw(post + "x".repeat(200_000)).matches("(?s)HTTP/1.1 413.*too large.*"));
    assertTrue(rig.raw("nonsense\r\n\r\n").startsWith("HTTP/1.1 400"));
    assertTrue(rig.raw("GET /%zz HTTP/1.1\r\n\r\n").startsWith("HTTP/1.1 400"));
    assertTrue(rig.raw("GET /" + "x".repeat(40_000) + " HTTP/1.1\r\n\r\n").contains("too long"));
  }

  @Test
  void aFloodEndsTheConnection() throws Exception {
    Peer peer = connect(Framing.LINE, TOKEN);
    peer.send("{\"type\":\"unheard-of\"}\n".repeat(2000));
    peer.expectError("Too many messages");
    assertNull(peer.next());
    assertTrue(rig.raw("GET /healthz HTTP/1.1\r\n\r\n".repeat(2000)).contains("HTTP/1.1 429"));
  }

  @Test
  void settingsDoNotShowTheirTokens() {
    assertFalse(SETTINGS.toString().contains(TOKEN) || SETTINGS.toString().contains("listener"));
  }

  private Peer connect(Framing framing, String token) throws Exception {
    if (framing == Framing.WEBSOCKET) {
      return rig.frames("default/events?token=" + token).greeted();
    }
    Peer peer = rig.lines();
    peer.send(auth(token));
    return peer.greeted();
  }

  private int refusedHandshake(String token, String... headers) {
    Throwable failure =
        assertThrows(
            CompletionException.class, () -> rig.frames("default/events?token=" + token, headers));
    return ((WebSocketHandshakeException) failure.getCause()).getResponse().statusCode();
  }

  private static String auth(String token) {
    return "{\"type\":\"auth\",\"token\":\"" + token + "\"}";
  }
}
