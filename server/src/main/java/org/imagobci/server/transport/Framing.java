package org.imagobci.server.transport;

/** How messages are set apart on a connection. */
enum Framing {
  LINE,
  WEBSOCKET
}
