package org.imagobci.server.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** {@code imago people}, from adding someone to deleting them. */
class PeopleCommandTest {
  @TempDir Path folder;

  @Test
  void aPersonMovesToAnotherDataFolder() throws IOException {
    String zip = folder.resolve("A.zip").toString();
    expect(0, "Nobody is in", "one");
    expect(0, "Added A.", "one", "add", "A", "--side", "Left", "--note", "first\u001b[2J");
    expect(0, "\"refit_decoder\":\"glrsq\"", "one", "edit", "a", "--refit", "glrsq", "--json");
    expect(0, "Wrote", "one", "export", "A", "-o", zip);
    expect(0, "Imported A.", "two", "import", zip);
    expect(0, "Deleted A.", "one", "delete", "A", "--yes");
    expect(0, "[]", "one", "--json");
    expect(0, "A   left  0         -             first?[2J", "two", "list");
    expect(0, "no sessions yet", "two", "report", "A");
    expect(0, "Wrote", "two", "report", "A", "-o", folder.resolve("a.CSV").toString());
    assertTrue(Files.readString(folder.resolve("a.CSV")).contains("person,affected_side,started"));
  }

  @Test
  void failuresNameTheirCause() {
    expect(1, "There is no person 'A'", "one", "report", "A");
    expect(0, "Added", "one", "add", "A");
    expect(2, "Give --side", "one", "edit", "A");
    expect(1, "has no model yet", "one", "refit", "A");
    expect(1, "no such file", "one", "assign", "A", "missing.xdf");
    expect(1, "no such file", "one", "import", "missing.zip");
    expect(0, "No station has files", "one", "assign", "A");
  }

  private void expect(int exit, String words, String data, String... arguments) {
    StringWriter text = new StringWriter();
    List<String> line = new ArrayList<>(List.of("people"));
    line.addAll(List.of(arguments));
    line.addAll(List.of("--data", folder.resolve(data).toString()));
    CommandLine imago =
        Imago.commandLine().setOut(new PrintWriter(text, true)).setErr(new PrintWriter(text, true));
    assertEquals(exit, Imago.run(imago, line.toArray(String[]::new)), text::toString);
    assertTrue(text.toString().contains(words), text::toString);
  }
}
