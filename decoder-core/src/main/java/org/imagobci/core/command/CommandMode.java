package org.imagobci.core.command;

import java.util.Locale;

/** When commands may fire. */
public enum CommandMode {
  /** Cued inside a trial, self-paced between trials. */
  AUTO,
  /** Only inside a trial, and at most once. */
  CUED,
  /** At any time; trials make no difference. */
  SELF_PACED;

  /** The name on the command line and in the protocol. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
