package org.imagobci.server.access;

/** What a client's token lets it do. */
public enum Role {
  /** Nothing that holds data. */
  STRANGER,
  /** Receive events, state and metrics. */
  LISTENER,
  /** Everything. */
  OPERATOR
}
