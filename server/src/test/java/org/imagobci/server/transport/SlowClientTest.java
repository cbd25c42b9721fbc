package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.server.protocol.MessageKind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SlowClientTest {
  private final ScriptedStation station = new ScriptedStation("default");
  private final Rig rig = new Rig(station);

  @AfterEach
  void close() throws IOException {
    rig.close();
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void aHealthyClientMissesNothingOfBurstsBesideOneThatStalls(Framing framing) throws Exception {
    rig.narrowLines().greeted();
    Peer healthy = rig.connect(framing).greeted();
    for (int burst = 0; burst < 10_000; burst += 500) {
      for (int seq = burst; seq < burst + 500; seq++) {
        station.decide(seq);
      }
      for (int seq = burst; seq < burst + 500; seq++) {
        assertEquals(seq, healthy.expect("decision").get("seq").asInt());
      }
    }
  }

  @Test
  void aStalledClientLosesOldDecisionsAndCommandsButNoStatus() throws Exception {
    Peer stalled = rig.narrowLines().greeted();
    for (int seq = 0; seq < 1000; seq++) {
      station.decide(seq);
    }
    station.send(ScriptedStation.command(999), MessageKind.COMMAND);
    station.send("{\"type\":\"status\"}".getBytes(UTF_8), MessageKind.LASTING);
    Rig.await(() -> rig.metric("imago_dropped_decisions_total") > 500);
    assertEquals(1, rig.metric("imago_dropped_commands_total"));

    int seq = 0;
    JsonNode message;
    while ((message = stalled.next()).get("type").asText().equals("decision")) {
      seq++;
    }
    assertTrue(seq < 500, seq + " decisions");
    assertEquals("status", message.get("type").asText());
    station.decide(1000);
    assertEquals(1000, stalled.expect("decision").get("seq").asInt());
  }

  @Test
  void aCommandStuckInTheSendBufferIsNeverDelivered() throws Exception {
    Peer.Lines stalled = rig.narrowLines();
    stalled.greeted();
    for (int seq = 0; seq < 1000; seq++) {
      station.decide(seq);
      // Past what the client's buffer holds, and short of what the server's does.
      if (seq == 50) {
        station.send(ScriptedStation.command(seq), MessageKind.COMMAND);
      }
    }
    Rig.await(() -> rig.metric("imago_stalled_clients_total") == 1);

    List<String> lines = new ArrayList<>();
    assertThrows(
        SocketException.class,
        () -> {
          for (String line; (line = stalled.in.readLine()) != null; ) {
            lines.add(line);
          }
        });
    assertFalse(lines.toString().contains("command"));
  }

  @Test
  void servesAThousandClients() throws Exception {
    List<Peer> peers = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      peers.add(rig.lines().greeted());
    }
    for (int seq = 0; seq < 5; seq++) {
      station.decide(seq);
      for (Peer peer : peers) {
        assertEquals(seq, peer.expect("decision").get("seq").asInt());
      }
    }
    assertEquals(1000, rig.metric("imago_clients{station=\"default\"}"));
  }
}
