package org.imagobci.server.transport;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.imagobci.io.live.Discovery;
import org.imagobci.server.access.Role;
import org.imagobci.server.metrics.Metrics;
import org.imagobci.server.metrics.Traffic;
import org.imagobci.server.people.PeopleRoutes;
import org.imagobci.server.protocol.ClientMessage;
import org.imagobci.server.protocol.ProtocolJson;
import org.imagobci.server.protocol.Replies.ListedStream;
import org.jspecify.annotations.Nullable;

/** The HTTP routes: who may use each, and what it answers. */
final class Routes {
  private static final Reply NOT_FOUND = Reply.error(404, "There is nothing at this address.");
  private static final Reply PREFLIGHT =
      Reply.text(204, "")
          .with("access-control-allow-methods", "GET, POST, PATCH, DELETE")
          .with("access-control-allow-headers", "authorization, content-type")
          .with("access-control-max-age", "600");

  private final Stations stations;
  private final Supplier<List<Discovery.Stream>> streams;
  private final Traffic traffic;
  private final @Nullable PeopleRoutes people;

  Routes(
      Stations stations,
      Supplier<List<Discovery.Stream>> streams,
      Traffic traffic,
      @Nullable PeopleRoutes people) {
    this.people = people;
    this.stations = stations;
    this.streams = streams;
    this.traffic = traffic;
  }

  /** The least role that may make the request. A browser's preflight carries no token. */
  static Role roleFor(Request request) {
    boolean api = !request.path().isEmpty() && request.path().get(0).equals("v1");
    if (request.method().equals(HttpMethod.OPTIONS) || !api && !request.isFor("metrics")) {
      return Role.STRANGER;
    }
    boolean listens =
        request.isFor("metrics")
            || request.isFor("v1", "stations")
            || request.isForEvents()
            || request.station() != null && request.belowStation().isEmpty();
    return listens && request.reads() ? Role.LISTENER : Role.OPERATOR;
  }

  /** Whether the request's body may be larger than a message. */
  static boolean takesUpload(HttpRequest head) {
    return head.method().equals(HttpMethod.POST)
        && new QueryStringDecoder(head.uri()).rawPath().equals("/v1/people/" + PeopleRoutes.IMPORT);
  }

  CompletableFuture<Reply> answer(Request request, Upload upload) {
    return supplyAsync(() -> ofPeople(request, upload.body()), stations.transfers);
  }

  /** Never blocks: whatever might is passed to a worker. */
  CompletableFuture<Reply> answer(Request request) {
    String name = request.station();
    if (request.method().equals(HttpMethod.OPTIONS)) {
      return completedFuture(PREFLIGHT);
    }
    if (name != null) {
      Hub hub = stations.named(name);
      return hub == null
          ? completedFuture(Reply.error(404, stations.missing(name)))
          : supplyAsync(() -> ofStation(hub, request), hub.workers);
    }
    if (request.isForPeople()) {
      return supplyAsync(
          () -> ofPeople(request, new ByteArrayInputStream(request.body())), stations.people);
    }
    if (!request.reads()) {
      return completedFuture(wrongMethod(request, "GET, HEAD"));
    }
    if (request.isFor("healthz")) {
      return completedFuture(Reply.text(200, "ok\n"));
    }
    if (request.isFor("v1", "streams")) {
      return supplyAsync(
          () -> Reply.json(streams.get().stream().map(ListedStream::of).toList()),
          stations.discovery);
    }
    return supplyAsync(() -> ofService(request), stations.workers);
  }

  private Reply ofService(Request request) {
    if (request.isFor("readyz")) {
      // Any, not all: a failed station must not take the others out of a load balancer.
      return stations.all().stream().anyMatch(hub -> hub.station.decoding())
          ? Reply.text(200, "decoding\n")
          : Reply.text(503, "not decoding\n");
    }
    if (request.isFor("metrics")) {
      List<Metrics.Reading> readings =
          stations.all().stream()
              .map(hub -> Metrics.Reading.of(hub.station, hub.clientCount()))
              .toList();
      return Reply.of(Metrics.page(readings, traffic));
    }
    if (request.isFor("v1", "stations")) {
      return Reply.json(stations.all().stream().map(Hub::state).toList());
    }
    return Pages.at(request.path()).orElse(NOT_FOUND);
  }

  private Reply ofPeople(Request request, InputStream body) {
    List<String> below = request.path().subList(2, request.path().size());
    return people == null
        ? NOT_FOUND
        : Reply.of(people.answer(request.method().name(), below, request.query(), body));
  }

  private static Reply ofStation(Hub hub, Request request) {
    List<String> below = request.belowStation();
    if (request.isForEvents()) {
      return Reply.error(426, "Open this address as a WebSocket, version 13.")
          .with("upgrade", "websocket")
          .with("sec-websocket-version", "13");
    }
    if (request.reads() && below.size() == 2 && below.get(0).equals("recordings")) {
      return hub.station
          .recording(below.get(1))
          .map(file -> Reply.of(PeopleRoutes.Answer.ofRecording(file, below.get(1))))
          .orElse(NOT_FOUND);
    }
    if (request.reads()) {
      return below.isEmpty()
          ? Reply.json(hub.state())
          : hub.station.resource(below, request.query()).map(Reply::of).orElse(NOT_FOUND);
    }
    if (below.size() != 1 || !request.method().equals(HttpMethod.POST)) {
      return wrongMethod(request, below.size() == 1 ? "GET, HEAD, POST" : "GET, HEAD");
    }
    String type = below.get(0);
    Optional<ClientMessage> message = ProtocolJson.posted(type, request.body());
    if (message.isEmpty()) {
      return Reply.error(404, "There is no message of type \"" + type + "\".");
    }
    hub.anticipate(message.get());
    hub.station.receive(message.get(), null);
    return Reply.json(hub.state());
  }

  private static Reply wrongMethod(Request request, String allowed) {
    return Reply.error(405, "This address takes " + allowed + ", not " + request.method() + ".")
        .with("allow", allowed);
  }
}
