package org.imagobci.server.transport;

/** What the server tells every connection's pipeline. */
enum ServerEvent {
  STOPPING
}
