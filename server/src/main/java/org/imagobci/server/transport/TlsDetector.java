package org.imagobci.server.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslContext;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Builds a connection's pipeline once its first byte shows whether it speaks TLS. One that does not
 * can still have its health check, or be told what is wrong.
 */
final class TlsDetector extends ByteToMessageDecoder {
  private static final byte HANDSHAKE_RECORD = 22;

  private final SslContext tls;
  private final Executor handshakes;
  private final Consumer<Channel> serve;

  /** Signing takes milliseconds, so handshakes run off the event loop. */
  TlsDetector(SslContext tls, Executor handshakes, Consumer<Channel> serve) {
    this.tls = tls;
    this.handshakes = handshakes;
    this.serve = serve;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    Runnable silent =
        () -> {
          if (!context.isRemoved()) {
            build(context);
          }
        };
    Future<?> deadline =
        context
            .executor()
            .schedule(silent, TransportLimits.INTRODUCTION.toNanos(), TimeUnit.NANOSECONDS);
    context.channel().closeFuture().addListener(closed -> deadline.cancel(false));
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (in.getByte(in.readerIndex()) == HANDSHAKE_RECORD) {
      context.pipeline().addLast(tls.newHandler(context.alloc(), handshakes));
    }
    build(context);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event == ServerEvent.STOPPING) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }

  private void build(ChannelHandlerContext context) {
    serve.accept(context.channel());
    context.pipeline().remove(this);
  }
}
