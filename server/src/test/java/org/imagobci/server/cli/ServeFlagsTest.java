package org.imagobci.server.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class ServeFlagsTest {
  private static ServiceSettings parse(String... arguments) {
    CommandLine serve = new CommandLine(new ServeCommand());
    serve.parseArgs(arguments);
    return ServiceSettings.resolve(
        SettingFlags.given(serve.getCommandSpec(), List.of(Setting.values())), Map.of(), null);
  }

  @Test
  void switchesGoBothWays() {
    assertTrue(parse().stations().get(0).record());
    assertTrue(parse("--record").stations().get(0).record());
    assertFalse(parse("--no-record").stations().get(0).record());
    assertFalse(parse().stations().get(0).lslOutput());
    assertTrue(parse("--lsl-output").stations().get(0).lslOutput());
  }

  @Test
  void listsTakeCommasAndRepeats() {
    assertEquals(
        List.of("C3", "-", "C4"),
        parse("--montage", "C3, -", "--montage", "C4").stations().get(0).source().montage());
  }

  @ParameterizedTest
  @CsvSource({"--port,http", "--budget-ms,0", "--adapt,always", "--osc,9000", "--profile,gtec"})
  void aWrongValueIsWrongUsage(String flag, String value) {
    String message =
        assertThrows(CommandLine.ParameterException.class, () -> parse(flag, value)).getMessage();
    assertTrue(message.startsWith(flag + " must be"), message);
  }
}
