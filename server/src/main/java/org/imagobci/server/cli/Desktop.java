package org.imagobci.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Where a user's system keeps a program's data, and how it opens a web page.
 *
 * @param system Java's name for it
 */
record Desktop(String system, Map<String, String> environment, String home) {
  static Desktop ofThisUser() {
    return new Desktop(
        System.getProperty("os.name", ""), System.getenv(), System.getProperty("user.home", "."));
  }

  /** Not Documents, which a sync client may copy to a cloud: the folder holds patients' EEG. */
  Path dataFolder() {
    if (system.startsWith("Windows")) {
      return variable("LOCALAPPDATA", Path.of(home, "AppData", "Local")).resolve("Imago");
    }
    Path own = variable("HOME", Path.of(home));
    return system.startsWith("Mac")
        ? own.resolve("Library/Application Support/Imago")
        : variable("XDG_DATA_HOME", own.resolve(".local/share")).resolve("imago");
  }

  void browse(String url) throws IOException {
    new ProcessBuilder(browser(url))
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  List<String> browser(String url) {
    String chosen = environment.getOrDefault("BROWSER", "");
    if (!chosen.isBlank()) {
      return List.of(chosen, url);
    }
    if (system.startsWith("Windows")) {
      return List.of("rundll32", "url.dll,FileProtocolHandler", url);
    }
    return List.of(system.startsWith("Mac") ? "open" : "xdg-open", url);
  }

  private Path variable(String name, Path otherwise) {
    String value = environment.getOrDefault(name, "");
    return value.isBlank() ? otherwise : Path.of(value);
  }
}
