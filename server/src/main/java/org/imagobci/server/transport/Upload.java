package org.imagobci.server.transport;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A request whose body is too large to gather. A worker reads the body as it arrives, and the
 * socket is not read while the worker lags.
 */
final class Upload extends DefaultFullHttpRequest {
  private static final int MOST_WAITING_CHUNKS = 64;
  private static final byte[] END = new byte[0];
  private static final byte[] BROKEN = new byte[0];

  private final BlockingQueue<byte[]> chunks = new LinkedBlockingQueue<>();
  private final Channel channel;

  private Upload(HttpRequest head, Channel channel) {
    super(
        head.protocolVersion(),
        head.method(),
        head.uri(),
        Unpooled.EMPTY_BUFFER,
        head.headers(),
        EmptyHttpHeaders.INSTANCE);
    this.channel = channel;
  }

  /** For one thread, which it blocks. */
  InputStream body() {
    return new InputStream() {
      private ByteBuffer chunk = ByteBuffer.allocate(0);

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        while (!chunk.hasRemaining()) {
          if (chunk.array() == END) {
            return -1;
          }
          chunk = ByteBuffer.wrap(take());
        }
        int count = Math.min(length, chunk.remaining());
        chunk.get(bytes, offset, count);
        return count;
      }
    };
  }

  private byte[] take() throws IOException {
    if (chunks.isEmpty()) {
      channel.eventLoop().execute(() -> channel.config().setAutoRead(true));
    }
    try {
      byte[] next = chunks.poll(TransportLimits.HTTP_IDLE.toNanos(), TimeUnit.NANOSECONDS);
      if (next == null || next == BROKEN) {
        throw new IOException("the rest of it did not come");
      }
      return next;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the service is stopping", e);
    }
  }

  private void add(HttpContent content) {
    chunks.add(
        content.decoderResult().isSuccess() ? ByteBufUtil.getBytes(content.content()) : BROKEN);
    if (content instanceof LastHttpContent) {
      chunks.add(END);
    }
    if (chunks.size() > MOST_WAITING_CHUNKS) {
      channel.config().setAutoRead(false);
    }
  }

  /** Passes on the import of a person as an upload, which is its connection's last request. */
  static final class Detector extends ChannelInboundHandlerAdapter {
    private @Nullable Upload upload;

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      if (upload != null) {
        if (message instanceof HttpContent content) {
          upload.add(content);
        }
        ReferenceCountUtil.release(message);
      } else if (message instanceof HttpRequest head
          && head.decoderResult().isSuccess()
          && Routes.takesUpload(head)) {
        upload = new Upload(head, context.channel());
        context.fireChannelRead(upload);
      } else {
        context.fireChannelRead(message);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (upload != null) {
        upload.chunks.add(BROKEN);
      }
      context.fireChannelInactive();
    }
  }
}
