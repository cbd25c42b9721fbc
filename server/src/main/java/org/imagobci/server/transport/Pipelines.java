package org.imagobci.server.transport;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.util.function.Consumer;
import org.imagobci.server.access.Role;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The three pipelines: HTTP, WebSocket and JSON lines. */
final class Pipelines {
  private static final Logger LOG = LoggerFactory.getLogger(Pipelines.class);
  private static final WebSocketDecoderConfig FRAMES =
      WebSocketDecoderConfig.newBuilder()
          .maxFramePayloadLength(TransportLimits.MESSAGE_BYTES)
          .closeOnProtocolViolation(false)
          .build();

  private final Guards guards;
  private final Stations stations;
  private final Routes routes;
  private final ChannelGroup connections;

  Pipelines(Guards guards, Stations stations, Routes routes, ChannelGroup connections) {
    this.guards = guards;
    this.stations = stations;
    this.routes = routes;
    this.connections = connections;
  }

  ChannelHandler http() {
    return entrance(
        channel ->
            channel
                .pipeline()
                .addLast(
                    new HttpServerCodec(
                        new HttpDecoderConfig()
                            .setMaxInitialLineLength(TransportLimits.HEADER_BYTES)
                            .setMaxHeaderSize(TransportLimits.HEADER_BYTES)),
                    new Upload.Detector(),
                    new WholeRequests(),
                    new HttpHandler(channel, guards, stations, routes),
                    new Failures()),
        channel -> {
          channel.pipeline().addLast(new HttpResponseEncoder(), new Failures());
          ConnectionCloser.with(
              channel, Reply.of(Refusal.CROWD).with("connection", "close").toResponse());
        });
  }

  ChannelHandler lines() {
    return entrance(
        channel ->
            channel
                .pipeline()
                .addLast(
                    new LineBasedFrameDecoder(TransportLimits.MESSAGE_BYTES, true, true),
                    new LineHandler(channel, guards, stations),
                    new Failures()),
        channel -> {
          channel.pipeline().addLast(new Failures());
          Packet error = Packet.error(Refusal.CROWD.message);
          ConnectionCloser.with(channel, Unpooled.wrappedBuffer(error.framed(Framing.LINE)));
        });
  }

  /** For a port that is only being tried. */
  static ChannelHandler hangUp() {
    return new ChannelInitializer<SocketChannel>() {
      @Override
      protected void initChannel(SocketChannel channel) {
        channel.close();
      }
    };
  }

  /** Turns an HTTP connection into a WebSocket that follows the station. */
  static void upgrade(Channel channel, FullHttpRequest request, Guards guards, Hub hub, Role role) {
    Client client = new Client(channel, Framing.WEBSOCKET, guards);
    ChannelPipeline pipeline = channel.pipeline();
    pipeline.remove(Upload.Detector.class);
    pipeline.replace(
        HttpHandler.class, "frames", new WebSocketFrameAggregator(TransportLimits.MESSAGE_BYTES));
    pipeline.addAfter("frames", "client", new WebSocketHandler(client, role));
    new WebSocketServerHandshaker13(request.uri(), null, FRAMES)
        .handshake(channel, request)
        .addListener(
            handshake -> {
              if (handshake.isSuccess()) {
                client.subscribe(hub);
              } else {
                channel.close();
              }
            });
  }

  /** What both ports do first: count the connection, and settle TLS. */
  private ChannelHandler entrance(Consumer<Channel> serve, Consumer<Channel> turnAway) {
    return new ChannelInitializer<SocketChannel>() {
      @Override
      protected void initChannel(SocketChannel channel) {
        SslContext tls = guards.tls;
        connections.add(channel);
        if (!guards.admission.admit(
            channel, channel.remoteAddress().getAddress(), System.nanoTime())) {
          guards.note(channel, Refusal.CROWD);
          if (tls == null) {
            turnAway.accept(channel);
          } else {
            channel.close();
          }
        } else if (tls == null) {
          serve.accept(channel);
        } else {
          channel.pipeline().addLast(new TlsDetector(tls, stations.workers, serve));
        }
      }
    };
  }

  /** Gathers a request, and leaves the refusal of a large one to {@link HttpHandler}. */
  private static final class WholeRequests extends HttpObjectAggregator {
    WholeRequests() {
      super(TransportLimits.MESSAGE_BYTES, true);
    }

    @Override
    protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
      context.fireUserEventTriggered(Refusal.TOO_LARGE);
    }
  }

  /** Closes a connection that has failed. A client that vanishes or talks nonsense is no news. */
  private static final class Failures extends ChannelInboundHandlerAdapter {
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (cause instanceof IOException
          || cause instanceof DecoderException
          || cause instanceof PrematureChannelClosureException) {
        LOG.debug("Lost {}: {}", context.channel().remoteAddress(), cause.getClass().getName());
      } else {
        LOG.error("The connection to {} failed.", context.channel().remoteAddress(), cause);
      }
      if (!ConnectionCloser.begun(context.channel())) {
        context.close();
      }
    }
  }
}
