package org.imagobci.server.transport;

import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request, copied out of Netty's buffers.
 *
 * @param path the decoded segments, which are names and never become a file's path
 * @param query without the token
 */
record Request(
    HttpMethod method,
    List<String> path,
    Map<String, String> query,
    byte[] body,
    @Nullable String token,
    @Nullable String host,
    @Nullable String origin) {
  private static final String BEARER = "Bearer ";

  /** Throws {@link IllegalArgumentException} on a broken percent escape. */
  static Request of(FullHttpRequest http) {
    QueryStringDecoder uri = new QueryStringDecoder(http.uri());
    // Split before decoding, so that an escaped slash stays inside its name.
    List<String> path =
        Arrays.stream(uri.rawPath().split("/"))
            .filter(segment -> !segment.isEmpty())
            .map(segment -> QueryStringDecoder.decodeComponent(segment.replace("+", "%2B")))
            .toList();
    Map<String, String> query = new HashMap<>();
    uri.parameters().forEach((name, values) -> query.put(name, values.get(0)));
    String token = query.remove("token");
    if (token != null) {
      // No token has a space, so this was the plus of a pasted Base64 token.
      token = token.replace(' ', '+');
    }
    String authorization = http.headers().get(HttpHeaderNames.AUTHORIZATION, "");
    if (authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      token = authorization.substring(BEARER.length()).strip();
    }
    return new Request(
        http.method(),
        path,
        Map.copyOf(query),
        ByteBufUtil.getBytes(http.content()),
        token,
        http.headers().get(HttpHeaderNames.HOST),
        http.headers().get(HttpHeaderNames.ORIGIN));
  }

  boolean reads() {
    return method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
  }

  boolean isFor(String... segments) {
    return path.equals(List.of(segments));
  }

  boolean isHealthCheck() {
    return isFor("healthz") || isFor("readyz");
  }

  boolean isForPeople() {
    return path.size() >= 2 && path.subList(0, 2).equals(List.of("v1", "people"));
  }

  /** NAME in {@code /v1/stations/NAME} and below. */
  @Nullable String station() {
    boolean below = path.size() > 2 && path.subList(0, 2).equals(List.of("v1", "stations"));
    return below ? path.get(2) : null;
  }

  /** The segments after the station's name. */
  List<String> belowStation() {
    return path.subList(3, path.size());
  }

  boolean isForEvents() {
    return station() != null && belowStation().equals(List.of("events"));
  }

  /** Leaves the token out, so that it reaches no log. */
  @Override
  public String toString() {
    return method + " " + path;
  }
}
