package org.imagobci.server.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Ends connections. Closing a socket that has unread input resets it, and the client may never see
 * why. So the input is thrown away while the client reads the last words and closes its own end.
 */
final class ConnectionCloser extends ChannelInboundHandlerAdapter {
  private ConnectionCloser() {}

  /**
   * Stops listening to the client, and resets the connection if it is still open a little later.
   */
  static void begin(Channel channel) {
    if (channel.isActive() && !begun(channel)) {
      channel.pipeline().addFirst(new ConnectionCloser());
      Future<?> deadline =
          channel
              .eventLoop()
              .schedule(
                  () -> reset(channel), TransportLimits.CLOSING.toNanos(), TimeUnit.NANOSECONDS);
      channel.closeFuture().addListener(closed -> deadline.cancel(false));
    }
  }

  static boolean begun(Channel channel) {
    return channel.pipeline().get(ConnectionCloser.class) != null;
  }

  /** Tells the client that nothing follows what has been written. */
  static void endOutput(Channel channel) {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (!(channel instanceof DuplexChannel socket)) {
      channel.close();
    } else if (tls == null) {
      socket.shutdownOutput();
    } else {
      tls.closeOutbound().addListener(notified -> socket.shutdownOutput());
    }
  }

  /** Writes the last words to a connection that has no {@link Outbox}, and ends it. */
  static void with(Channel channel, Object lastWords) {
    begin(channel);
    channel.writeAndFlush(lastWords).addListener(written -> endOutput(channel));
  }

  /** Closes at once. The kernel drops what it has not sent, instead of delivering it late. */
  static void reset(Channel channel) {
    if (channel.isActive()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
      // From the head of the pipeline, because TLS would wait to send its closing alert.
      ChannelHandlerContext first = channel.pipeline().firstContext();
      (first == null ? channel.pipeline() : first).close();
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object input) {
    ReferenceCountUtil.release(input);
  }
}
