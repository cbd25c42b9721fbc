package org.imagobci.server.settings;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.TextFile;
import org.slf4j.LoggerFactory;

/** Reads imago.toml: top-level keys, and a table {@code [stations.NAME]} for each station. */
final class SettingsFile {
  private static final String STATIONS = "stations";
  private static final String NEGATION = "no-";
  private static final String BACKSLASH_HINT =
      " Put a Windows path in single quotes, as in 'C:\\eeg\\model.imago'.";

  /** What a file holds. The stations keep its order. */
  record Content(Values top, Map<String, Values> stations) {}

  private final Path file;

  private SettingsFile(Path file) {
    this.file = file;
  }

  static Content read(Path file) {
    return new SettingsFile(file).content();
  }

  private Content content() {
    Values top = new Values();
    Map<String, Values> stations = new LinkedHashMap<>();
    TextFile.Content saved = TextFile.read(file);
    saved.warning().ifPresent(LoggerFactory.getLogger(SettingsFile.class)::warn);
    for (Map.Entry<String, JsonNode> entry : parse(saved.text()).properties()) {
      if (!entry.getKey().equalsIgnoreCase(STATIONS)) {
        put(top, entry.getKey(), entry.getValue(), "");
      } else if (entry.getValue().isObject()) {
        entry.getValue().properties().forEach(s -> addStation(stations, s.getKey(), s.getValue()));
      } else {
        throw error("give each station a table of its own, as in [stations.bed-1].");
      }
    }
    return new Content(top, stations);
  }

  private JsonNode parse(String text) {
    try {
      return new TomlMapper().readTree(text);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      int line = at == null ? 1 : Math.max(1, at.getLineNr());
      // The line itself is not shown: it may hold a token.
      String hint = hint(text.lines().skip(line - 1).findFirst().orElse(""));
      throw new ImagoException(
          file + ", line " + line + ": not valid TOML (" + e.getOriginalMessage() + ")." + hint, e);
    }
  }

  private static String hint(String line) {
    if (line.contains("\\")) {
      return BACKSLASH_HINT;
    }
    if (line.matches(".*[\u2018-\u201E].*")) {
      return " Replace the curly quotes with straight ones.";
    }
    if (line.matches(".*[\u00A0\u202F\u200B].*")) {
      return " Replace the no-break or zero-width space with a plain one.";
    }
    if (line.matches(".*=\\s*\\d+,\\d.*")) {
      return " Write decimals with a point.";
    }
    return " Write key = value, once a key, with text in quotes and true or false in lower case.";
  }

  private void addStation(Map<String, Values> stations, String name, JsonNode table) {
    if (!table.isObject()) {
      throw error("'" + name + "' under [stations] needs a station, as in [stations.bed-1].");
    }
    if (!name.matches(StationSettings.NAME_PATTERN)) {
      throw error("the station name '" + name + "' must be 1 to 64 of A-Z, a-z, 0-9, '-' and '_'.");
    }
    if (stations.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
      throw error("two stations are named '" + name + "' but for upper and lower case.");
    }
    Values values = new Values();
    table.properties().forEach(e -> put(values, e.getKey(), e.getValue(), name));
    stations.put(name, values);
  }

  /** Stores one key; the station is empty at the top level. */
  private void put(Values values, String written, JsonNode node, String station) {
    String where =
        "'" + written + "'" + (station.isEmpty() ? "" : " in [stations." + station + "]");
    String key = written.toLowerCase(Locale.ROOT).replace('_', '-');
    Optional<Setting> negated =
        key.startsWith(NEGATION)
            ? Setting.named(key.substring(NEGATION.length())).filter(Setting::isSwitch)
            : Optional.empty();
    Setting setting = negated.or(() -> Setting.named(key)).orElseThrow(() -> unknown(key, where));
    if (!station.isEmpty() && !setting.ofStation()) {
      throw error(where + " applies to the whole service. Move it above the first table.");
    }
    if (values.has(setting)) {
      throw error(where + " repeats '" + setting.key() + "'.");
    }
    values.set(setting, texts(setting, node, where), file + ": " + where);
    if (negated.isPresent()) {
      values.set(setting, List.of(String.valueOf(!values.isOn(setting, false))), where);
    } else if (setting.form() == Form.PATH) {
      Path given = values.path(setting).orElseThrow();
      Path besideFile = file.resolveSibling(given);
      boolean starter =
          setting == Setting.MODEL && Starter.isNamedBy(given) && !Files.exists(besideFile);
      values.set(setting, List.of((starter ? given : besideFile).toString()), where);
    }
  }

  private List<String> texts(Setting setting, JsonNode node, String where) {
    List<String> texts = new ArrayList<>();
    for (JsonNode item : node.isArray() && setting.isList() ? node : List.of(node)) {
      if (item.isContainerNode()) {
        throw error(where + " must be " + setting.form().expected() + ", not a list or table.");
      }
      String text = item.asText();
      // In double quotes, the \n of "models\new.imago" is a line end.
      if (text.chars().anyMatch(Character::isISOControl)) {
        throw error(where + " holds a control character." + BACKSLASH_HINT);
      }
      texts.addAll(setting.isList() && !node.isArray() ? List.of(text.split(",")) : List.of(text));
    }
    return texts;
  }

  private ImagoException unknown(String key, String where) {
    List<String> known =
        new ArrayList<>(Arrays.stream(Setting.values()).map(Setting::key).toList());
    known.add(STATIONS);
    return error("unknown key " + where + ". Did you mean '" + Spelling.nearest(key, known) + "'?");
  }

  private ImagoException error(String message) {
    return new ImagoException(file + ": " + message);
  }
}
