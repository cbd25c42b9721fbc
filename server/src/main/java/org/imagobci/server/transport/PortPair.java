package org.imagobci.server.transport;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import org.imagobci.core.ImagoException;

/** The two listening sockets: HTTP on a port, and JSON lines on the next. */
record PortPair(Channel http, Channel lines) {
  private static final int LAST_PORT = 65_535;
  private static final int ATTEMPTS = 50;

  /** Binds both or neither. Port 0 takes any free pair. */
  static PortPair bind(
      EventLoopGroup loops,
      InetAddress address,
      int port,
      ChannelHandler forHttp,
      ChannelHandler forLines) {
    if (port < 0 || port >= LAST_PORT) {
      throw new ImagoException(
          "The port is " + port + ". Expected 1 to 65534, as TCP clients use the next one.");
    }
    for (int attempt = 1; ; attempt++) {
      Channel http = listen(loops, address, port, forHttp, "");
      try {
        int next = Math.min(portOf(http) + 1, LAST_PORT);
        String use = ", which TCP clients use,";
        return new PortPair(http, listen(loops, address, next, forLines, use));
      } catch (ImagoException taken) {
        http.close().awaitUninterruptibly();
        if (port != 0 || attempt == ATTEMPTS) {
          throw taken;
        }
      }
    }
  }

  int port() {
    return portOf(http);
  }

  void close() {
    http.close().awaitUninterruptibly();
    lines.close().awaitUninterruptibly();
  }

  private static Channel listen(
      EventLoopGroup loops, InetAddress address, int port, ChannelHandler pipeline, String use) {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_BACKLOG, TransportLimits.CONNECTIONS)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(pipeline)
            .bind(address, port)
            .awaitUninterruptibly();
    if (bound.isSuccess()) {
      return bound.channel();
    }
    Throwable cause = bound.cause();
    String where = "Port " + port + " on " + address.getHostAddress() + use;
    if (!isOwn(address)) {
      throw new ImagoException(
          address.getHostAddress() + " is not an address of this machine. Check --host.", cause);
    }
    // The system's own words are in the user's language, so they are shown and not matched.
    String trouble = cause instanceof BindException ? " is in use or reserved (" : " failed (";
    throw new ImagoException(
        where + trouble + cause.getMessage() + "). Stop what holds it, or choose another --port.",
        cause);
  }

  private static boolean isOwn(InetAddress address) {
    try {
      return address.isAnyLocalAddress()
          || address.isLoopbackAddress()
          || NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException unknown) {
      return true;
    }
  }

  private static int portOf(Channel channel) {
    return ((InetSocketAddress) channel.localAddress()).getPort();
  }
}
