package org.imagobci.server.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class InspectCommandTest {
  @TempDir Path folder;

  private static String inspect(String... arguments) {
    StringWriter out = new StringWriter();
    assertEquals(
        0, new CommandLine(new InspectCommand()).setOut(new PrintWriter(out)).execute(arguments));
    return out.toString();
  }

  private String table() throws IOException {
    String text = "time,C3 (mV),C4,event\n0,1,NaN,\n0.004,3,NaN,left\n0.008,NaN,NaN,\n";
    return Files.writeString(folder.resolve("a.csv"), text).toString();
  }

  @Test
  void printsOneJsonValueWithNoNan() throws IOException {
    ObjectMapper json = new ObjectMapper();
    String expected =
        """
        {"format": "CSV", "rate": 250.0, "samples": 3,
         "channels": [{"label": "C3", "unit": "uV", "eeg": true, "mean": 2000.0, "std": 1000.0},
                      {"label": "C4", "unit": "", "eeg": true, "mean": null, "std": null}],
         "events": [{"onset": 0.004, "duration": 0.0, "code": "left", "sample": 1}],
         "warnings": ["Channels with missing values (empty, NaN or infinite): C3 (1), C4 (3)."]}
        """;
    assertEquals(json.readTree(expected), json.readTree(inspect(table(), "--json")));
  }

  @Test
  void printsASummaryForPeople() throws IOException {
    String text = inspect(table());
    assertTrue(text.startsWith("CSV: 250 Hz, 3 samples (0.0 s), 2 channels (2 EEG)"), text);
    assertTrue(text.contains("Warning: Channels with missing values"), text);
  }

  @Test
  void countsTheTrialsOfACovarianceFile() throws IOException {
    String file = PublicData.file("bci-iv-2a/A01T.npz").toString();
    assertEquals(
        72, new ObjectMapper().readTree(inspect(file, "--json")).at("/trials/feet").asInt());
    assertTrue(inspect(file).contains("288 trials, 22 channels"));
  }
}
