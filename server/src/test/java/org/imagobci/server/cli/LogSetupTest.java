package org.imagobci.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class LogSetupTest {
  /** The program whose log is read. */
  public static void main(String[] arguments) {
    LoggerFactory.getLogger("io.netty").info("a library's chatter");
    LoggerFactory.getLogger(Imago.class).debug("detail", new IllegalStateException("cause"));
    LoggerFactory.getLogger(Imago.class).info("stream '{}'", "a\nERROR b\u001b[2J");
    new Lifetime().close();
  }

  @Test
  void aNameFromOutsideStaysOneLineOfText() throws IOException {
    List<String> lines = logAt("");
    assertEquals(1, lines.size(), lines.toString());
    assertTrue(lines.get(0).matches("[\\d:]{8} INFO  stream 'a ERROR b \\[2J'"), lines.get(0));
  }

  @Test
  void theVariableChoosesTheLevel() throws IOException {
    assertEquals(List.of(), logAt("warn"));
    assertTrue(logAt("debug").contains("java.lang.IllegalStateException: cause"));
  }

  private static List<String> logAt(String level) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder program =
        new ProcessBuilder(
            java, "-cp", System.getProperty("java.class.path"), LogSetupTest.class.getName());
    program.environment().keySet().removeIf(name -> name.matches(".*JAVA_.*OPTIONS"));
    program.environment().put("IMAGO_LOG", level);
    Process process = program.start();
    List<String> lines =
        new String(process.getErrorStream().readAllBytes(), UTF_8).lines().toList();
    assertEquals(0, process.getInputStream().readAllBytes().length);
    return lines;
  }
}
