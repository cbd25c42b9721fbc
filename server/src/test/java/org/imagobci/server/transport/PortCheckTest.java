package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import org.imagobci.core.ImagoException;
import org.junit.jupiter.api.Test;

class PortCheckTest {
  private static final int CHECKS = 100;

  @Test
  void namesThePortInUse() throws IOException {
    try (Rig rig = new Rig()) {
      int port = rig.server.port();
      ServerSettings same = ServerSettings.loopback(port);
      String message = assertThrows(ImagoException.class, () -> Server.check(same)).getMessage();
      assertTrue(message.matches("Port " + port + " .* in use .*"), message);
    }
  }

  @Test
  void neverPassesForAServiceThatIsUp() throws IOException {
    int port = freePort();
    CompletableFuture<Void> checks =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < CHECKS; i++) {
                Server.check(ServerSettings.loopback(port));
              }
            });
    boolean answered = false;
    while (!checks.isDone()) {
      answered |= answers(port);
    }
    checks.join();
    assertFalse(answered);
    try (Rig rig = new Rig(ServerSettings.loopback(port))) {
      assertTrue(answers(rig.server.port()));
    }
  }

  /** Below the range that the system hands out, so that no client's socket takes it meanwhile. */
  private static int freePort() {
    for (int port = 19_000; ; port += 2) {
      try {
        Server.check(ServerSettings.loopback(port));
        return port;
      } catch (ImagoException taken) {
        assertTrue(port < 20_000, taken.getMessage());
      }
    }
  }

  private static boolean answers(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(Peer.PATIENCE_SECONDS * 1000);
      socket.getOutputStream().write("GET /healthz HTTP/1.0\r\n\r\n".getBytes(US_ASCII));
      return socket.getInputStream().read() >= 0;
    } catch (IOException refusedOrReset) {
      return false;
    }
  }
}
