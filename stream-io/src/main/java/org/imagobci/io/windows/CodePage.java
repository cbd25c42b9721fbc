package org.imagobci.io.windows;

import java.nio.charset.Charset;

/** The code page in which Java on Windows receives its arguments and loads native libraries. */
final class CodePage {
  /** Not JNA's test, since asking JNA would load it. */
  static final boolean IN_USE = System.getProperty("os.name", "").startsWith("Windows");

  private CodePage() {}

  static boolean holds(String text) {
    String name = System.getProperty("sun.jnu.encoding", "US-ASCII");
    return Charset.forName(Charset.isSupported(name) ? name : "US-ASCII")
        .newEncoder()
        .canEncode(text);
  }
}
