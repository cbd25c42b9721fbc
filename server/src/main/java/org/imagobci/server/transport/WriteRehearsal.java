package org.imagobci.server.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import org.imagobci.server.metrics.Traffic;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.StationPort;

/**
 * Has the JIT compile the way out to a socket before a decision needs it. The socket is connected
 * to itself on loopback, so nothing listens and nobody hears.
 */
final class WriteRehearsal {
  /** Past the JIT's first threshold, and within a socket's buffer. */
  private static final int MESSAGES = 256;

  private static final byte[] MESSAGE =
      "{\"type\":\"rehearsal\"}".getBytes(StandardCharsets.US_ASCII);

  private WriteRehearsal() {}

  /** The result says whether it took place: not every system lets a socket reach itself. */
  static CompletableFuture<Boolean> begin(EventLoopGroup loops, StationPort station) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    ChannelFutureListener connected =
        attempt -> {
          if (attempt.isSuccess()) {
            play(attempt.channel(), new Hub(station, Runnable::run), done);
          } else {
            attempt.channel().close();
            done.complete(false);
          }
        };
    ChannelFutureListener bound =
        attempt -> {
          if (attempt.isSuccess()) {
            attempt.channel().connect(attempt.channel().localAddress()).addListener(connected);
          } else {
            done.complete(false);
          }
        };
    new Bootstrap()
        .group(loops)
        .channel(NioSocketChannel.class)
        .option(ChannelOption.AUTO_READ, false)
        .option(ChannelOption.SO_LINGER, 0)
        .handler(new ChannelInboundHandlerAdapter())
        .bind(InetAddress.getLoopbackAddress(), 0)
        .addListener(bound);
    return done;
  }

  private static void play(Channel channel, Hub unheard, CompletableFuture<Boolean> done) {
    unheard.join(new Outbox(channel, Framing.LINE, new Traffic()));
    // A task of its own, so that the greeting has left and each write is direct.
    channel
        .eventLoop()
        .execute(
            () -> {
              for (int i = 0; i < MESSAGES; i++) {
                unheard.send(MESSAGE, i % 16 == 0 ? MessageKind.COMMAND : MessageKind.DECISION);
              }
              boolean intact = channel.isActive();
              channel.close();
              done.complete(intact);
            });
  }
}
