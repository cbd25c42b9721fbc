package org.imagobci.server.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.imagobci.server.access.Role;
import org.jspecify.annotations.Nullable;

/** An HTTP connection: checks each request, and replies in the order of the requests. */
final class HttpHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
  private final Channel channel;
  private final Guards guards;
  private final Stations stations;
  private final Routes routes;
  private final RequestQueue requests = new RequestQueue(TransportLimits.PIPELINED_REQUESTS);
  private @Nullable Future<?> deadline;
  private boolean ended;

  HttpHandler(Channel channel, Guards guards, Stations stations, Routes routes) {
    this.channel = channel;
    this.guards = guards;
    this.stations = stations;
    this.routes = routes;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    restartDeadline();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    cancelDeadline();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof Refusal refusal) {
      end(refusal);
    } else if (event == ServerEvent.STOPPING) {
      requests.add(() -> CompletableFuture.completedFuture(channel.close()));
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest http) {
    if (ended) {
      return;
    }
    Request request = read(http);
    if (request == null || !requests.allowsAnother()) {
      end(request == null ? Refusal.BAD_HTTP : Refusal.FLOOD);
      return;
    }
    Role role = guards.tokens.roleOf(request.token());
    Refusal refusal = check(request, role);
    String name = request.station();
    Hub hub = name == null ? null : stations.named(name);
    boolean keepAlive = HttpUtil.isKeepAlive(http) && http.protocolVersion().isKeepAliveDefault();
    if (http instanceof Upload upload) {
      if (refusal == null) {
        reply(request, false, () -> receive(request, upload));
      } else {
        end(refusal);
      }
    } else if (refusal != null) {
      guards.note(channel, refusal);
      reply(request, false, () -> CompletableFuture.completedFuture(Reply.of(refusal)));
    } else if (hub != null && request.isForEvents() && isHandshake(http) && requests.idle()) {
      Pipelines.upgrade(channel, http, guards, hub, role);
    } else {
      reply(request, keepAlive, () -> routes.answer(request));
    }
  }

  private static @Nullable Request read(FullHttpRequest http) {
    try {
      return http.decoderResult().isSuccess() ? Request.of(http) : null;
    } catch (IllegalArgumentException brokenEscape) {
      return null;
    }
  }

  private @Nullable Refusal check(Request request, Role role) {
    if (!guards.sites.allowsOrigin(request.origin(), request.host())) {
      return Refusal.ORIGIN;
    }
    // A container's probe knows no token, certificate or name of the service.
    if (request.isHealthCheck()) {
      return null;
    }
    if (guards.lacksTls(channel)) {
      return Refusal.PLAIN_TEXT;
    }
    if (!guards.sites.allowsHost(request.host())) {
      return Refusal.HOST;
    }
    if (role.compareTo(Routes.roleFor(request)) < 0) {
      return role == Role.STRANGER ? Refusal.TOKEN : Refusal.LISTEN_ONLY;
    }
    return null;
  }

  private static boolean isHandshake(FullHttpRequest http) {
    return http.method().equals(HttpMethod.GET)
        && http.protocolVersion().equals(HttpVersion.HTTP_1_1)
        && http.headers().containsValue(HttpHeaderNames.CONNECTION, HttpHeaderValues.UPGRADE, true)
        && http.headers().contains(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true)
        && http.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_VERSION, "13", false)
        && http.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_KEY);
  }

  private void reply(
      Request request, boolean keepAlive, Supplier<CompletableFuture<Reply>> answer) {
    ended = !keepAlive;
    restartDeadline();
    requests.add(
        () ->
            CompletableFuture.completedFuture(answer)
                .thenCompose(Supplier::get)
                .exceptionally(RequestQueue::explain)
                .thenComposeAsync(
                    reply -> write(request, shared(reply, request.origin()), keepAlive),
                    channel.eventLoop()));
  }

  /** An upload has a deadline for each piece, in place of the one for the whole. */
  private CompletableFuture<Reply> receive(Request request, Upload upload) {
    cancelDeadline();
    if (HttpUtil.is100ContinueExpected(upload)) {
      channel.writeAndFlush(
          new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
    return routes.answer(request, upload);
  }

  /** Lets a listed page read the reply (CORS). */
  private Reply shared(Reply reply, @Nullable String origin) {
    return origin != null && guards.sites.lists(origin)
        ? reply.with("access-control-allow-origin", origin)
        : reply;
  }

  /** Completes once the socket has taken the reply, so that unread replies do not pile up. */
  private CompletableFuture<Boolean> write(Request request, Reply reply, boolean keepAlive) {
    FullHttpResponse response = reply.toResponse();
    HttpUtil.setKeepAlive(response, keepAlive);
    Download download = reply.download();
    if (download != null) {
      cancelDeadline();
      boolean headOnly = request.method().equals(HttpMethod.HEAD);
      return CompletableFuture.supplyAsync(
              () -> download.send(channel, response, keepAlive, headOnly), stations.transfers)
          .whenCompleteAsync((sent, failure) -> restartDeadline(), channel.eventLoop());
    }
    CompletableFuture<Boolean> written = new CompletableFuture<>();
    channel
        .writeAndFlush(response)
        .addListener(
            keepAlive ? ChannelFutureListener.CLOSE_ON_FAILURE : ChannelFutureListener.CLOSE)
        .addListener(write -> written.complete(write.isSuccess()));
    return written;
  }

  /** Refuses a client that may still be sending. */
  private void end(Refusal refusal) {
    if (!ended) {
      ended = true;
      guards.note(channel, refusal);
      ConnectionCloser.begin(channel);
      FullHttpResponse response = Reply.of(refusal).with("connection", "close").toResponse();
      requests.add(
          () ->
              CompletableFuture.runAsync(
                  () -> ConnectionCloser.with(channel, response), channel.eventLoop()));
    }
  }

  private void restartDeadline() {
    cancelDeadline();
    Runnable close = channel::close;
    deadline =
        channel
            .eventLoop()
            .schedule(close, TransportLimits.HTTP_IDLE.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void cancelDeadline() {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }
}
