package org.imagobci.server.protocol;

/** What may become of an outgoing message that has to wait for a slow client. */
public enum MessageKind {
  /** The next one makes it worthless. */
  DECISION,
  /** It must never arrive late. */
  COMMAND,
  /** It is delivered however long that takes. */
  LASTING
}
