package org.imagobci.server.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imagobci.server.metrics.Traffic;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.StationPort;

/**
 * Has the JIT compile the way out to a socket before a decision needs it. The socket is connected
 * to itself on loopback, so nothing listens and nobody hears.
 */
final class WriteRehearsal {
  /** A batch fits a socket's buffer. Together they pass the JIT's thresholds. */
  private static final int BATCHES = 48;

  private static final int BATCH_MESSAGES = 128;

  /** They end within the second that the first window takes to fill. */
  private static final long PAUSE_MILLIS = 15;

  private static final byte[] MESSAGE =
      "{\"type\":\"rehearsal\"}".getBytes(StandardCharsets.US_ASCII);

  private WriteRehearsal() {}

  /** The result says whether it took place: not every system lets a socket reach itself. */
  static CompletableFuture<Boolean> begin(EventLoopGroup loops, StationPort station) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    ChannelFutureListener connected =
        attempt -> {
          if (attempt.isSuccess()) {
            Hub unheard = new Hub(station, Runnable::run);
            unheard.join(new Outbox(attempt.channel(), Framing.LINE, new Traffic()));
            play(attempt.channel(), unheard, BATCHES, done);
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
        .option(ChannelOption.SO_LINGER, 0)
        .handler(new Discard())
        .bind(InetAddress.getLoopbackAddress(), 0)
        .addListener(bound);
    return done;
  }

  /** Each batch is a task of its own, so that all before it has left and each write is direct. */
  private static void play(
      Channel channel, Hub unheard, int batches, CompletableFuture<Boolean> done) {
    if (batches == 0 || !channel.isActive()) {
      done.complete(channel.isActive());
      channel.close();
      return;
    }
    Runnable batch =
        () -> {
          for (int i = 0; i < BATCH_MESSAGES; i++) {
            unheard.send(MESSAGE, i % 16 == 0 ? MessageKind.COMMAND : MessageKind.DECISION);
          }
          play(channel, unheard, batches - 1, done);
        };
    channel.eventLoop().schedule(batch, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
  }

  private static final class Discard extends SimpleChannelInboundHandler<Object> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, Object message) {}

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }
  }
}
