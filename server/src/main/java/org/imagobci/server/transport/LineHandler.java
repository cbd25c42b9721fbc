package org.imagobci.server.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;
import org.imagobci.server.access.Role;
import org.imagobci.server.protocol.ClientMessage;
import org.imagobci.server.protocol.ProtocolJson;

/** A TCP client: its token, its choice of station, and then its messages, a line each. */
final class LineHandler extends SimpleChannelInboundHandler<ByteBuf> {
  /** A web page can POST to any port, with messages in the body and no check of its origin. */
  private static final Pattern HTTP_REQUEST = Pattern.compile("\\S+ \\S+ HTTP/\\d.*");

  private final Guards guards;
  private final Stations stations;
  private final Client client;
  private Role role;

  LineHandler(Channel channel, Guards guards, Stations stations) {
    this.guards = guards;
    this.stations = stations;
    this.client = new Client(channel, Framing.LINE, guards);
    this.role = guards.tokens.roleOf(null);
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    if (guards.lacksTls(context.channel())) {
      client.refuse(Refusal.PLAIN_TEXT);
    } else if (role != Role.STRANGER) {
      subscribeByDefault();
    }
    if (!client.subscribed()) {
      Future<?> deadline =
          context
              .executor()
              .schedule(
                  this::endIntroduction,
                  TransportLimits.INTRODUCTION.toNanos(),
                  TimeUnit.NANOSECONDS);
      context.channel().closeFuture().addListener(closed -> deadline.cancel(false));
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf line) {
    String text = line.toString(StandardCharsets.UTF_8);
    if (!client.heard() || text.isBlank()) {
      return;
    }
    if (!text.stripLeading().startsWith("{") && HTTP_REQUEST.matcher(text).matches()) {
      client.refuse(Refusal.WRONG_PORT);
    } else if (role == Role.STRANGER) {
      introduce(ByteBufUtil.getBytes(line));
    } else {
      client.parse(ByteBufUtil.getBytes(line), this::act);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event == ServerEvent.STOPPING) {
      client.dismiss(List.of());
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof TooLongFrameException) {
      client.refuse(Refusal.TOO_LARGE);
    } else {
      context.fireExceptionCaught(cause);
    }
  }

  private void introduce(byte[] line) {
    String station = null;
    try {
      if (ProtocolJson.message(line).orElse(null) instanceof ClientMessage.Auth auth) {
        role = guards.tokens.roleOf(auth.token());
        station = auth.station();
      }
    } catch (ImagoException malformed) {
      role = Role.STRANGER;
    }
    if (role == Role.STRANGER) {
      client.refuse(Refusal.TOKEN);
    } else if (station != null) {
      subscribe(station);
    } else {
      subscribeByDefault();
    }
  }

  private void act(ClientMessage message) {
    if (message instanceof ClientMessage.Subscribe choice) {
      subscribe(choice.station());
    } else if (!(message instanceof ClientMessage.Auth auth)) {
      client.forward(message, role);
    } else if (auth.station() != null) {
      subscribe(auth.station());
    }
  }

  /** A client that asks for a station that is not there must not stay on another patient's. */
  private void subscribe(String name) {
    Hub hub = stations.named(name);
    if (hub == null) {
      client.dismiss(List.of(Packet.error(stations.missing(name))));
    } else {
      client.subscribe(hub);
    }
  }

  private void subscribeByDefault() {
    Hub hub = stations.byDefault();
    if (hub != null) {
      client.subscribe(hub);
    }
  }

  private void endIntroduction() {
    if (role == Role.STRANGER) {
      client.refuse(Refusal.TOKEN);
    } else if (!client.subscribed()) {
      String advice = " Send {\"type\":\"subscribe\",\"station\":\"...\"}.";
      client.dismiss(List.of(Packet.error(stations.missing("default") + advice)));
    }
  }
}
