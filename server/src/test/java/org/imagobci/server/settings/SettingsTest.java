package org.imagobci.server.settings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.decode.DecoderSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  private static final String TWO_BEDS =
      """
      port = 9000
      adapt = "supervised"
      budget_ms = 12.5
      no-record = true

      [stations.default]
      model = "models/bed1.imago"
      stream = "Gerät 1"
      montage = ["C3", "Cz", "C4"]

      [stations.bed-2]
      adapt = "none"
      commands = "self-paced"
      record = true
      osc = "127.0.0.1:9100"
      """;

  @TempDir Path folder;

  private ServiceSettings read(byte[] toml, Values flags, Map<String, String> environment)
      throws IOException {
    return ServiceSettings.resolve(
        flags, environment, Files.write(folder.resolve("imago.toml"), toml));
  }

  private ServiceSettings read(String toml) throws IOException {
    return read(toml.getBytes(StandardCharsets.UTF_8), new Values(), Map.of());
  }

  @Test
  void withNothingSetOneStationRecordsAndListensOnLoopback() {
    ServiceSettings settings =
        ServiceSettings.resolve(new Values(), Map.of("IMAGO_TOKEN", ""), null);
    StationSettings station = settings.stations().get(0);
    assertEquals("127.0.0.1:8750", settings.server().host() + ":" + settings.server().port());
    assertNull(settings.server().token());
    assertEquals("default", station.name());
    assertEquals(DecoderSettings.of(AdaptMode.RECENTER), station.decoder());
    assertTrue(station.record());
  }

  @Test
  void aStationsTableWinsOverTheTopAndPathsAreBesideTheFile() throws IOException {
    List<StationSettings> stations = read(TWO_BEDS).stations();
    assertEquals(folder.resolve("models/bed1.imago"), stations.get(0).model());
    assertEquals(List.of("C3", "Cz", "C4"), stations.get(0).source().montage());
    assertEquals(AdaptMode.SUPERVISED, stations.get(0).decoder().adapt());
    assertEquals(
        new DecoderSettings(AdaptMode.NONE, CommandMode.SELF_PACED, null),
        stations.get(1).decoder());
    assertEquals(List.of(false, true), stations.stream().map(StationSettings::record).toList());
    assertEquals(12.5, stations.get(1).budgetMillis());
  }

  @Test
  void aFlagWinsOverEveryTable() throws IOException {
    Values flags =
        new Values()
            .set(Setting.ADAPT, List.of("recenter"), "")
            .set(Setting.PORT, List.of("0"), "");
    ServiceSettings settings = read(TWO_BEDS.getBytes(StandardCharsets.UTF_8), flags, Map.of());
    assertEquals(0, settings.server().port());
    settings.stations().forEach(each -> assertEquals(AdaptMode.RECENTER, each.decoder().adapt()));
  }

  @Test
  void aTokenComesFromTheFlagThenTheEnvironmentThenTheFile() throws IOException {
    Files.writeString(folder.resolve("secret.txt"), "\uFEFFin-file\r\n", StandardCharsets.UTF_16LE);
    byte[] toml = "token-file = 'secret.txt'".getBytes(StandardCharsets.UTF_8);
    Map<String, String> environment = Map.of("IMAGO_TOKEN", "in-environment");
    Values flag = new Values().set(Setting.TOKEN, List.of("in-flag"), "");
    assertEquals("in-file", read(toml, new Values(), Map.of()).server().token());
    assertEquals("in-environment", read(toml, new Values(), environment).server().token());
    assertEquals("in-flag", read(toml, flag, environment).server().token());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252"})
  void readsTheSameFromAnyEncodingAndLineEnd(String charset) throws IOException {
    ServiceSettings clean = read(TWO_BEDS);
    for (String lineEnd : List.of("\r\n", "\r")) {
      byte[] saved = TWO_BEDS.replace("\n", lineEnd).getBytes(Charset.forName(charset));
      assertEquals(clean, read(saved, new Values(), Map.of()));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          modle = "a"                      | Did you mean 'model'?
          budget = 5                       | Did you mean 'budget-ms'?
          [station.a]                      | Did you mean 'stations'?
          [stations.a]~strem = "x"         | 'strem' in [stations.a]. Did you mean 'stream'?
          [stations.a]~port = 1            | applies to the whole service
          [stations."../a"]                | station name
          [stations.a]~[stations.A]        | upper and lower case
          [[stations]]                     | a table of its own
          port = 70000                     | a port from 0 to 65534
          port = [1, 2]                    | not a list
          budget-ms = nan                  | a number above 0
          port = 1~budget-ms = 12,5        | line 2
          budget-ms = 12,5                 | decimals with a point
          model = "C:\\Users\\bed1.imago"  | single quotes
          model = "models\\new.imago"      | single quotes
          stream = “amp”                   | curly quotes
          adapt = "always"                 | none, recenter or supervised
          profile = "gtec"                 | g.usbamp
          record = true~no-record = true   | repeats
          token = "a"~token-file = "b"     | not both
          """)
  void namesWhatIsWrong(String toml, String expected) {
    String message =
        assertThrows(ImagoException.class, () -> read(toml.replace('~', '\n'))).getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void neverShowsATokenFromABrokenLine() {
    String message = assertThrows(ImagoException.class, () -> read("token = hunter2")).getMessage();
    assertFalse(message.contains("hunter2"), message);
  }

  @Test
  void theManualListsEverySetting() throws IOException {
    String manual = Files.readString(Path.of(System.getProperty("imago.root"), "docs/settings.md"));
    for (Setting setting : Setting.values()) {
      assertTrue(manual.contains("`" + setting.key() + "`"), setting.key());
    }
  }
}
