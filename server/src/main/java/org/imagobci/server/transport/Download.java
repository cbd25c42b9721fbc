package org.imagobci.server.transport;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.imagobci.calibration.model.AtomicFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file that a reply sends piece by piece, so that it may be larger than memory.
 *
 * @param length in bytes, or -1 if that is not known beforehand
 */
record Download(long length, AtomicFile.Content content) {
  private static final Logger LOG = LoggerFactory.getLogger(Download.class);
  private static final int CHUNK_BYTES = 64 * 1024;

  /**
   * Blocks until the client has taken it all. A failure closes the connection, which tells them.
   */
  boolean send(Channel channel, HttpResponse reply, boolean keepAlive, boolean headOnly) {
    HttpResponse head =
        new DefaultHttpResponse(reply.protocolVersion(), reply.status(), reply.headers());
    if (length >= 0) {
      HttpUtil.setContentLength(head, length);
    } else {
      // Without keep-alive, as in HTTP/1.0, the end of the connection ends the body.
      head.headers().remove(HttpHeaderNames.CONTENT_LENGTH);
      HttpUtil.setTransferEncodingChunked(head, keepAlive);
    }
    boolean sent = false;
    try {
      write(channel, head);
      if (!headOnly) {
        OutputStream out = new BufferedOutputStream(chunks(channel), CHUNK_BYTES);
        content.writeTo(out);
        out.flush();
      }
      write(channel, LastHttpContent.EMPTY_LAST_CONTENT);
      sent = true;
    } catch (IOException e) {
      LOG.warn("A download to {} broke off: {}", channel.remoteAddress(), e.getMessage());
    } finally {
      if (!sent || !keepAlive) {
        channel.close();
      }
    }
    return sent;
  }

  private static OutputStream chunks(Channel channel) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int count) throws IOException {
        Download.write(
            channel, new DefaultHttpContent(Unpooled.copiedBuffer(bytes, offset, count)));
      }
    };
  }

  private static void write(Channel channel, Object part) throws IOException {
    ChannelFuture written = channel.writeAndFlush(part);
    if (!written.awaitUninterruptibly(TransportLimits.HTTP_IDLE.toMillis())
        || !written.isSuccess()) {
      throw new IOException("the client takes no more");
    }
  }
}
