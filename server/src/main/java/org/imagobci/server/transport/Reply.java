package org.imagobci.server.transport;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.imagobci.server.people.PeopleRoutes;
import org.imagobci.server.protocol.ProtocolJson;
import org.imagobci.server.protocol.StationPort;
import org.jspecify.annotations.Nullable;

/** An HTTP reply, with the headers that keep a browser from misusing it. */
record Reply(
    int status,
    String contentType,
    byte[] body,
    Map<String, String> headers,
    @Nullable Download download) {
  private static final String JSON = "application/json";

  /** Data, such as a report, may be styled but can neither run a script nor load anything. */
  private static final String DATA_POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'";

  Reply(int status, String contentType, byte[] body, Map<String, String> headers) {
    this(status, contentType, body, headers, null);
  }

  /** A file to save is streamed, and anything else is gathered now. */
  static Reply of(PeopleRoutes.Answer answer) {
    if (answer.fileName() != null) {
      return new Reply(
          answer.status(),
          answer.contentType(),
          new byte[0],
          Map.of("content-disposition", "attachment; filename=\"" + answer.fileName() + "\""),
          new Download(answer.length(), answer.body()));
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream((int) answer.length());
    try {
      answer.body().writeTo(body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Reply(answer.status(), answer.contentType(), body.toByteArray(), Map.of());
  }

  static Reply of(StationPort.Resource resource) {
    return new Reply(200, resource.contentType(), resource.body(), Map.of());
  }

  static Reply json(Object value) {
    return new Reply(200, JSON, ProtocolJson.bytes(value), Map.of());
  }

  static Reply text(int status, String text) {
    byte[] body = text.getBytes(StandardCharsets.UTF_8);
    return new Reply(status, "text/plain; charset=utf-8", body, Map.of());
  }

  static Reply error(int status, String message) {
    return new Reply(status, JSON, ProtocolJson.error(message), Map.of());
  }

  static Reply of(Refusal refusal) {
    Reply reply = error(refusal.status.code(), refusal.message);
    return switch (refusal) {
      case TOKEN -> reply.with("www-authenticate", "Bearer");
      case FLOOD, CROWD -> reply.with("retry-after", "1");
      default -> reply;
    };
  }

  Reply with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Reply(status, contentType, body, more, download);
  }

  FullHttpResponse toResponse() {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, contentType)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, DATA_POLICY)
        .set("x-content-type-options", "nosniff")
        .set("cross-origin-resource-policy", "same-origin")
        .set("referrer-policy", "same-origin");
    headers.forEach(response.headers()::set);
    return response;
  }
}
