package org.imagobci.server.cli;

import java.io.Console;
import org.jspecify.annotations.Nullable;

/** Knows whether there is a terminal, and keeps text from files and streams from steering it. */
final class Terminal {
  private Terminal() {}

  static boolean isAttached() {
    return isTerminal(Console.class, System.console());
  }

  /** Java 22 to 24 has a console even when output is redirected, and a method to tell. */
  static <T> boolean isTerminal(Class<T> type, @Nullable T console) {
    try {
      return console != null && Boolean.TRUE.equals(type.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }

  /** The text with each control character but the line feed replaced by a question mark. */
  static String plain(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }
}
