package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.imagobci.server.protocol.ClientMessage.TrialEnd;
import org.imagobci.server.protocol.ClientMessage.TrialStart;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.ProtocolJson;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MessagingTest {
  private final ScriptedStation station = new ScriptedStation("default");
  private final ScriptedStation other = new ScriptedStation("bed-2");
  private final Rig rig = new Rig(station, other);

  static JsonNode samples(String key) throws IOException {
    Path file = Path.of(System.getProperty("imago.root"), "clients/samples/messages.json");
    return Peer.JSON.readTree(file.toFile()).get(key);
  }

  @AfterEach
  void close() throws IOException {
    rig.close();
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void deliversEverySampleWithTheTimeOfSending(Framing framing) throws Exception {
    Peer peer = rig.connect(framing).greeted();
    for (JsonNode sample : samples("server")) {
      ((ObjectNode) sample).remove("sent_ms");
      long before = System.currentTimeMillis();
      station.send(ProtocolJson.bytes(sample), MessageKind.LASTING);
      ObjectNode message = (ObjectNode) peer.next();
      long sent = message.remove("sent_ms").asLong();
      assertTrue(before <= sent && sent <= System.currentTimeMillis());
      assertEquals(sample, message);
    }
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void framesMessagesOnBothSidesOfEachLengthEncoding(Framing framing) throws Exception {
    Peer peer = rig.connect(framing).greeted();
    int overhead = "{\"type\":\"\",\"sent_ms\":1790000000000}".length();
    for (int length : new int[] {125, 126, 127, 65_535, 65_536, 300_000}) {
      String type = "x".repeat(length - overhead);
      station.send(("{\"type\":\"" + type + "\"}").getBytes(UTF_8), MessageKind.LASTING);
      station.decide(length);
      peer.expect(type);
      assertEquals(length, peer.expect("decision").get("seq").asInt());
    }
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void greetsFirstWhileDecisionsPourOut(Framing framing) throws Exception {
    AtomicBoolean pouring = new AtomicBoolean(true);
    Thread decoder =
        new Thread(
            () -> {
              for (long seq = 0; pouring.get(); seq++) {
                station.decide(seq);
                LockSupport.parkNanos(20_000);
              }
            });
    decoder.start();
    try {
      for (int i = 0; i < 25; i++) {
        try (Peer peer = rig.connect(framing).greeted()) {
          long first = peer.expect("decision").get("seq").asLong();
          assertEquals(first + 1, peer.expect("decision").get("seq").asLong());
        }
      }
    } finally {
      pouring.set(false);
      decoder.join();
    }
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void handlesAClientsMessagesInOrderAndHoldsUpNobodyMeanwhile(Framing framing) throws Exception {
    Peer peer = rig.connect(framing).greeted();
    peer.send(ScriptedStation.trial("slow"));
    for (int i = 0; i < 50; i++) {
      peer.send(ScriptedStation.trial("n" + i));
    }
    Rig.await(station.slow::hasQueuedThreads);
    rig.connect(framing).greeted().send(ScriptedStation.trial("second"));
    assertEquals(new TrialStart("second"), station.nextReceived());
    station.decide(1);
    peer.expect("decision");

    station.slow.release();
    assertEquals(new TrialStart("slow"), station.nextReceived());
    for (int i = 0; i < 50; i++) {
      assertEquals(new TrialStart("n" + i), station.nextReceived());
    }
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void answersBadMessagesAndCarriesOn(Framing framing) throws Exception {
    Peer peer = rig.connect(framing).greeted();
    for (JsonNode malformed : samples("malformed")) {
      peer.send(malformed.asText());
      peer.expectError("The message");
    }
    peer.send("{\"type\":\"unheard-of\"}");
    peer.send(ScriptedStation.trial("refused"));
    peer.send("{\"type\":\"deep\",\"a\":" + "[".repeat(5000) + "]".repeat(5000) + "}");
    peer.send(ScriptedStation.trial("broken"));
    peer.send("\ufeff{\"type\":\"trial-end\"}\r");
    peer.expectError("Not now.");
    peer.expectError("nests deeper");
    peer.expectError("Its log has the cause");
    assertEquals(new TrialEnd(false), station.nextReceived());
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void aStopOvertakesSlowMessagesAndADepartureFollowsThem(Framing framing) throws Exception {
    Peer peer = rig.connect(framing).greeted();
    peer.send(ScriptedStation.trial("slow"));
    peer.send("{\"type\":\"commands\",\"action\":\"stop\"}");
    Rig.await(() -> station.stopped);
    peer.close();
    Rig.await(() -> rig.metric("imago_clients{station=\"default\"}") == 0);
    assertTrue(station.departed.isEmpty());
    station.slow.release();
    Rig.await(() -> !station.departed.isEmpty());
    assertEquals(2, station.received.size());
    assertEquals(station.lastConnection, station.departed.remove());
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aRehearsalReachesNoClient() throws Exception {
    Peer peer = rig.lines().greeted();
    assertTrue(rig.server.rehearse(station).join());
    station.send(ProtocolJson.error("the next"), MessageKind.LASTING);
    assertEquals("the next", peer.next().path("message").asText());
  }

  @Test
  void actsOnTheLastLineOfAClientThatLeavesAtOnce() throws Exception {
    try (Socket socket = new Socket("127.0.0.1", rig.server.port() + 1)) {
      socket.getOutputStream().write("{\"type\":\"trial-end\"}\n".getBytes(UTF_8));
      socket.shutdownOutput();
      assertEquals(new TrialEnd(false), station.nextReceived());
    }
  }

  @Test
  void movesATcpClientToTheStationThatItNames() throws Exception {
    Peer peer = rig.lines().greeted();
    peer.send("{\"type\":\"subscribe\",\"station\":\"bed-2\"}");
    assertEquals("bed-2", peer.expect("hello").get("station").asText());
    peer.expect("status");
    station.decide(1);
    other.decide(2);
    assertEquals(2, peer.expect("decision").get("seq").asInt());
    peer.send("{\"type\":\"trial-end\"}");
    assertEquals(new TrialEnd(false), other.nextReceived());

    peer.send("{\"type\":\"subscribe\",\"station\":\"bed-3\"}");
    peer.expectError("default, bed-2");
    assertNull(peer.next());
  }

  @Test
  void neverGuessesAmongSeveralStations() throws Exception {
    try (Rig ward = new Rig(new ScriptedStation("bed-1"), other)) {
      Peer peer = ward.lines();
      peer.send("{\"type\":\"trial-end\"}");
      peer.expectError("Subscribe");
      peer.send("{\"type\":\"subscribe\",\"station\":\"bed-2\"}");
      assertEquals("bed-2", peer.expect("hello").get("station").asText());
    }
  }

  @Test
  void speaksTheRestOfWebSocket() throws Exception {
    Peer.Frames peer = rig.frames("default/events");
    peer.greeted();
    peer.socket.sendText("{\"type\":", false).join();
    peer.socket.sendPing(ByteBuffer.wrap("there?".getBytes(UTF_8))).join();
    peer.socket.sendText("\"trial-end\"}", true).join();
    assertEquals("there?", peer.expect("pong").get("text").asText());
    assertEquals(new TrialEnd(false), station.nextReceived());
    peer.socket.sendClose(1000, "").join();
    assertNull(peer.next());
    assertEquals(1000, peer.closeCode);
    Rig.await(() -> rig.metric("imago_clients{station=\"default\"}") == 0);
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void deliversWhatWasSentBeforeClosing(Framing framing) throws Exception {
    List<Peer> peers = new ArrayList<>();
    for (int i = 0; i <= Hub.DIRECT_CLIENTS; i++) {
      peers.add(rig.connect(framing).greeted());
    }
    for (int seq = 0; seq < 20; seq++) {
      station.decide(seq);
    }
    CompletableFuture<Void> closing = CompletableFuture.runAsync(rig.server::close);
    for (Peer peer : peers) {
      for (int seq = 0; seq < 20; seq++) {
        assertEquals(seq, peer.expect("decision").get("seq").asInt());
      }
      assertNull(peer.next());
      peer.close();
    }
    closing.join();
    station.decide(20);
  }
}
