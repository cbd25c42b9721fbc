package org.imagobci.server.transport;

import java.time.Duration;

/** The limits that docs/security.md and docs/protocol.md state. */
final class TransportLimits {
  /** A client's message, or a request's body. */
  static final int MESSAGE_BYTES = 16 * 1024;

  /** A request's first line, and its headers. Cookies of other local services count too. */
  static final int HEADER_BYTES = 32 * 1024;

  /** Messages or requests on one connection. */
  static final int MESSAGES_PER_SECOND = 100;

  static final int MESSAGE_BURST = 200;

  /** Unanswered requests on one HTTP connection. */
  static final int PIPELINED_REQUESTS = 32;

  static final int CONNECTIONS = 2048;

  /** New connections from one address. */
  static final int CONNECTIONS_PER_SECOND = 200;

  static final int CONNECTION_BURST = 2500;

  /** For a TCP client to give its token and, where there is no default, its station. */
  static final Duration INTRODUCTION = Duration.ofSeconds(5);

  /** For an HTTP connection to bring its next whole request, or to take a reply. */
  static final Duration HTTP_IDLE = Duration.ofSeconds(30);

  /** For a client to take the last words. */
  static final Duration CLOSING = Duration.ofSeconds(1);

  static final Duration COMMAND_LIFE = Duration.ofSeconds(1);

  static final Duration DECISION_LIFE = Duration.ofSeconds(2);

  /** How long a client's socket may take nothing. */
  static final Duration STALL = Duration.ofSeconds(10);

  /** Messages waiting for one client. */
  static final int BACKLOG = 16_384;

  /** Small, because what the kernel has taken can no longer be dropped. */
  static final int SEND_BUFFER_BYTES = 8 * 1024;

  private TransportLimits() {}
}
