package org.imagobci.server.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.imagobci.core.ImagoException;
import org.imagobci.server.access.Role;
import org.imagobci.server.protocol.ClientMessage;
import org.imagobci.server.protocol.ProtocolJson;
import org.jspecify.annotations.Nullable;

/** What a WebSocket client and a TCP client have in common. For the connection's event loop. */
final class Client {
  private final Channel channel;
  private final Guards guards;
  private final Outbox outbox;
  private final RequestQueue requests = new RequestQueue(TransportLimits.MESSAGE_BURST);
  private @Nullable Hub hub;
  private @Nullable Hub steered;
  private boolean dismissed;

  Client(Channel channel, Framing framing, Guards guards) {
    this.channel = channel;
    this.guards = guards;
    this.outbox = new Outbox(channel, framing, guards.traffic);
    channel.config().setOption(ChannelOption.SO_SNDBUF, TransportLimits.SEND_BUFFER_BYTES);
    channel.closeFuture().addListener(closed -> leave());
  }

  boolean subscribed() {
    return hub != null;
  }

  void subscribe(Hub next) {
    if (channel.isActive() && !dismissed) {
      leave();
      hub = next;
      guards.admission.subscribed(channel);
      next.join(outbox);
    }
  }

  /** Counts one piece of input. Returns false if it is to be ignored, as the client has to go. */
  boolean heard() {
    if (!dismissed && !requests.allowsAnother()) {
      refuse(Refusal.FLOOD);
    }
    return !dismissed;
  }

  /** Gives a message of a known type to the action, and answers a malformed one with an error. */
  void parse(byte[] text, Consumer<ClientMessage> action) {
    try {
      ProtocolJson.message(text).ifPresent(action);
    } catch (ImagoException malformed) {
      inTurn(() -> CompletableFuture.failedFuture(malformed));
    }
  }

  /** Hands a message to the station, off the event loop, after the client's earlier ones. */
  void forward(ClientMessage message, Role role) {
    Hub target = hub;
    if (target == null) {
      throw new ImagoException("Subscribe to a station first.");
    }
    if (role != Role.OPERATOR) {
      guards.note(channel, Refusal.LISTEN_ONLY);
      throw new ImagoException(Refusal.LISTEN_ONLY.message);
    }
    target.anticipate(message);
    steered = target;
    inTurn(
        () ->
            CompletableFuture.runAsync(
                () -> target.station.receive(message, this), target.workers));
  }

  void send(Packet packet) {
    outbox.send(packet);
  }

  void refuse(Refusal refusal) {
    if (!dismissed) {
      guards.note(channel, refusal);
      dismiss(List.of(Packet.error(refusal.message), Packet.close(refusal.closeStatus())));
    }
  }

  void dismiss(WebSocketCloseStatus status) {
    dismiss(List.of(Packet.close(status)));
  }

  void dismiss(List<Packet> lastWords) {
    dismissed = true;
    leave();
    outbox.finish(lastWords);
  }

  private void inTurn(Supplier<CompletableFuture<Void>> step) {
    requests.add(
        () ->
            CompletableFuture.completedFuture(step)
                .thenCompose(Supplier::get)
                .whenComplete(
                    (done, failure) -> {
                      if (failure != null) {
                        outbox.send(Packet.lasting(RequestQueue.explain(failure).body()));
                      }
                    }));
  }

  private void leave() {
    if (hub != null) {
      hub.leave(outbox);
    }
    Hub former = steered;
    steered = null;
    if (former != null) {
      inTurn(() -> CompletableFuture.runAsync(() -> former.station.left(this), former.workers));
    }
  }
}
