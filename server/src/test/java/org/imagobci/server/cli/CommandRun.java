package org.imagobci.server.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a command printed, run in this process. */
record CommandRun(int status, String out, String err) {
  static CommandRun of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Imago.run(
            Imago.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err)),
            Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return new CommandRun(status, out.toString(), err.toString());
  }

  /** The result of a command that must succeed with {@code --json}. */
  static JsonNode json(Object... arguments) throws IOException {
    CommandRun run = of(Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray());
    assertEquals(0, run.status, run.err);
    return new ObjectMapper().readTree(run.out);
  }

  void assertFailed(String... words) {
    assertEquals(1, status, err);
    Stream.of(words).forEach(word -> assertTrue(err.contains(word), err));
  }
}
