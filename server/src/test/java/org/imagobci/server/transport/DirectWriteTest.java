package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.Ticker;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imagobci.server.metrics.Traffic;
import org.imagobci.server.protocol.MessageKind;
import org.junit.jupiter.api.Test;

/** Fails if a new Netty no longer lets a station's thread write to the socket itself. */
class DirectWriteTest {
  @Test
  void aMessageLeavesWhileTheEventLoopIsHeld() throws Exception {
    EventLoopGroup loops = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      NioSocketChannel channel = new NioSocketChannel();
      loops.register(channel).sync();
      channel.connect(listener.getLocalSocketAddress()).sync();
      Outbox outbox = new Outbox(channel, Framing.LINE, new Traffic());
      loops.submit(() -> outbox.follow(this, List::of)).sync();
      loops.submit(() -> {}).sync();
      loops.execute(released::join);

      byte[] message = "{\"type\":\"status\"}".getBytes(UTF_8);
      long now = Ticker.systemTicker().nanoTime();
      outbox.publish(this, Packet.of(message, MessageKind.LASTING, now), true);

      try (Socket client = listener.accept()) {
        client.setSoTimeout(Peer.PATIENCE_SECONDS * 1000);
        String line =
            new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)).readLine();
        assertTrue(line.contains("status"), line);
      }
    } finally {
      released.complete(true);
      loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
    }
  }
}
