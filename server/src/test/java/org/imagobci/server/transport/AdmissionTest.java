package org.imagobci.server.transport;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.channel.Channel;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;

class AdmissionTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  private final Admission admission = new Admission(2);

  @Test
  void anIdleConnectionMakesRoomAndASubscriberDoesNot() {
    Channel game = new EmbeddedChannel();
    Channel idle = new EmbeddedChannel();
    Channel console = new EmbeddedChannel();
    assertTrue(admission.admit(game, HERE, 0));
    admission.subscribed(game);
    assertTrue(admission.admit(idle, HERE, 0));
    assertTrue(admission.admit(console, HERE, 0));
    assertTrue(game.isOpen());
    assertFalse(idle.isOpen());

    admission.subscribed(console);
    assertFalse(admission.admit(new EmbeddedChannel(), HERE, 0));
    game.close();
    assertTrue(admission.admit(new EmbeddedChannel(), HERE, 0));
  }

  @Test
  void anAddressThatConnectsTooOftenWaitsAndAnotherDoesNot() throws Exception {
    for (int i = 0; i < TransportLimits.CONNECTION_BURST; i++) {
      assertTrue(admission.admit(new EmbeddedChannel(), HERE, 0));
    }
    assertFalse(admission.admit(new EmbeddedChannel(), HERE, 0));
    assertTrue(admission.admit(new EmbeddedChannel(), InetAddress.getByName("127.0.0.2"), 0));
    assertTrue(admission.admit(new EmbeddedChannel(), HERE, 10_000_000));
  }
}
