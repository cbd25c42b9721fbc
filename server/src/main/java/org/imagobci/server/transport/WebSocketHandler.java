package org.imagobci.server.transport;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import org.imagobci.core.ImagoException;
import org.imagobci.server.access.Role;
import org.imagobci.server.protocol.ClientMessage;

/** A WebSocket client after its handshake. Control frames too go out through its outbox. */
final class WebSocketHandler extends SimpleChannelInboundHandler<WebSocketFrame> {
  private final Client client;
  private final Role role;

  WebSocketHandler(Client client, Role role) {
    this.client = client;
    this.role = role;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
    if (!client.heard() || frame instanceof PongWebSocketFrame) {
      return;
    }
    byte[] payload = ByteBufUtil.getBytes(frame.content());
    if (frame instanceof CloseWebSocketFrame) {
      client.dismiss(WebSocketCloseStatus.NORMAL_CLOSURE);
    } else if (frame instanceof PingWebSocketFrame) {
      client.send(Packet.pong(payload));
    } else {
      client.parse(payload, this::act);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event == ServerEvent.STOPPING) {
      client.dismiss(WebSocketCloseStatus.ENDPOINT_UNAVAILABLE);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof CorruptedWebSocketFrameException corrupt) {
      boolean large = corrupt.closeStatus().equals(WebSocketCloseStatus.MESSAGE_TOO_BIG);
      client.refuse(large ? Refusal.TOO_LARGE : Refusal.BAD_FRAME);
    } else if (cause instanceof TooLongFrameException) {
      client.refuse(Refusal.TOO_LARGE);
    } else {
      context.fireExceptionCaught(cause);
    }
  }

  private void act(ClientMessage message) {
    if (message instanceof ClientMessage.Subscribe) {
      throw new ImagoException("A WebSocket's address names its station. Connect to another.");
    }
    // The handshake has settled the token.
    if (!(message instanceof ClientMessage.Auth)) {
      client.forward(message, role);
    }
  }
}
