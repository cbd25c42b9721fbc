package org.imagobci.server.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class TerminalTest {
  /** The console of Java 22 and later. */
  public record NewConsole(boolean isTerminal) {}

  @Test
  void aConsoleThatSaysItIsRedirectedIsNoTerminal() {
    assertFalse(Terminal.isTerminal(NewConsole.class, new NewConsole(false)));
    assertTrue(Terminal.isTerminal(NewConsole.class, new NewConsole(true)));
  }

  @Test
  void anOlderJavaHasAConsoleOnlyOnATerminal() {
    assertFalse(Terminal.isTerminal(Object.class, null));
    assertTrue(Terminal.isTerminal(Object.class, new Object()));
  }
}
