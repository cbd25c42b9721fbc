package org.imagobci.server.output;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.imagobci.server.protocol.ServerMessage.CommandMessage;
import org.imagobci.server.protocol.ServerMessage.TrialMessage;
import org.junit.jupiter.api.Test;

class OscTest {
  @Test
  void encodesTheExampleOfTheSpecification() {
    assertEquals(
        "2f6f7363696c6c61746f722f342f6672657175656e637900" + "2c660000" + "43dc0000",
        HexFormat.of().formatHex(new OscMessage("/oscillator/4/frequency").add(440.0).bytes()));
  }

  @Test
  void sendsCommandsAndEvensOutUntrustedProbabilities() throws IOException {
    try (DatagramSocket game = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
        Outputs outputs =
            new Outputs("bed", false, List.of("127.0.0.1:" + game.getLocalPort()), () -> false)) {
      CommandMessage command = new CommandMessage(1, "left", 0.75, 7, "left", true, false);
      game.setSoTimeout(500);
      assertEquals(
          "/imago/bed/command\0\0,sf\0left\0\0\0\0?@\0\0",
          heard(game, "/command", () -> outputs.command(0, command)));
      assertEquals(
          "/imago/bed/cued-command\0,sfisi\0\0left\0\0\0\0?@\0\0\0\0\0\7left\0\0\0\0\0\0\0\1",
          heard(game, "cued-command", () -> outputs.command(0, command)));
      assertEquals(
          "/imago/bed/trial\0\0\0\0,is\0\0\0\0\7\0\0\0\0",
          heard(game, "trial", () -> outputs.trial(0, new TrialMessage(null, "client", 7))));
      assertEquals(
          "/imago/bed/probabilities\0\0\0\0,ff\0?\0\0\0?\0\0\0",
          heard(
              game,
              "probabilities",
              () -> outputs.probabilities(0, new double[] {0.9, 0.1}, false)));
    }
  }

  /** Sends until it is heard, since on a loaded machine a message may go stale and be dropped. */
  private static String heard(DatagramSocket game, String kind, Runnable send) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[256], 256);
    for (int tries = 0; tries < 100; tries++) {
      send.run();
      try {
        game.receive(packet);
      } catch (java.net.SocketTimeoutException e) {
        continue;
      }
      String text =
          new String(packet.getData(), 0, packet.getLength(), StandardCharsets.ISO_8859_1);
      if (text.contains(kind)) {
        return text;
      }
    }
    throw new AssertionError("no " + kind + " arrived");
  }
}
