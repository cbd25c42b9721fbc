package org.imagobci.server.transport;

import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;

/** Why a guard turns a client away, in the words that every transport uses. */
enum Refusal {
  TOKEN(
      401,
      "The token is missing or wrong. Send it as Authorization: Bearer, as ?token=, or on TCP as a"
          + " first line {\"type\":\"auth\",\"token\":\"...\"}."),
  LISTEN_ONLY(403, "This token can only listen."),
  ORIGIN(403, "This web page may not use the service. Allow it with --allow-origin."),
  HOST(403, "The service does not answer to this host name. Allow it with --allow-host."),
  PLAIN_TEXT(400, "The service uses TLS. Connect with https://, wss:// or a TLS socket."),
  WRONG_PORT(400, "This port takes JSON lines. HTTP and WebSocket are on the port before it."),
  BAD_HTTP(400, "The request is not valid HTTP, or its headers are too long."),
  BAD_FRAME(400, "A WebSocket frame is not valid."),
  TOO_LARGE(
      413, "The message is too large: the limit is " + TransportLimits.MESSAGE_BYTES + " bytes."),
  FLOOD(
      429, "Too many messages: the limit is " + TransportLimits.MESSAGES_PER_SECOND + " a second."),
  CROWD(503, "Too many connections. Try again later.");

  final HttpResponseStatus status;
  final String message;

  Refusal(int status, String message) {
    this.status = HttpResponseStatus.valueOf(status);
    this.message = message;
  }

  WebSocketCloseStatus closeStatus() {
    return switch (this) {
      case TOO_LARGE -> WebSocketCloseStatus.MESSAGE_TOO_BIG;
      case BAD_FRAME -> WebSocketCloseStatus.PROTOCOL_ERROR;
      default -> WebSocketCloseStatus.POLICY_VIOLATION;
    };
  }
}
