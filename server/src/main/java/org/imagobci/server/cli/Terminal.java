package org.imagobci.server.cli;

/** Keeps text from files and streams from steering the terminal. */
final class Terminal {
  private Terminal() {}

  /** The text with each control character but the line feed replaced by a question mark. */
  static String plain(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }
}
