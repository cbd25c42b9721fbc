package org.imagobci.server.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The choices for each system. acceptance/test_archive.py runs the command. */
class OpenCommandTest {
  private static Path folder(String system, Map<String, String> environment) {
    return new Desktop(system, environment, "home").dataFolder();
  }

  @Test
  void keepsDataInTheUsersOwnPlace() {
    assertEquals(Path.of("local/Imago"), folder("Windows 11", Map.of("LOCALAPPDATA", "local")));
    assertEquals(Path.of("home/Library/Application Support/Imago"), folder("Mac OS X", Map.of()));
    assertEquals(Path.of("home/.local/share/imago"), folder("Linux", Map.of("XDG_DATA_HOME", "")));
    assertEquals(Path.of("xdg/imago"), folder("Linux", Map.of("XDG_DATA_HOME", "xdg")));
  }

  @Test
  void opensTheSystemsBrowserUnlessAnotherIsNamed() {
    assertEquals(List.of("open", "url"), new Desktop("Mac OS X", Map.of(), "").browser("url"));
    assertEquals(
        List.of("mine", "url"), new Desktop("Linux", Map.of("BROWSER", "mine"), "").browser("url"));
  }

  @Test
  void findsTheConsoleWhereverTheServiceListens() {
    assertEquals("https://127.0.0.1:1/", OpenCommand.address(true, "0.0.0.0", 1));
    assertEquals("http://[::1]:1/", OpenCommand.address(false, "::1", 1));
  }
}
