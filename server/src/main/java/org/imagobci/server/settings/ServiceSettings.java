package org.imagobci.server.settings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.TextFile;
import org.imagobci.server.transport.ServerSettings;
import org.jspecify.annotations.Nullable;

/**
 * All that {@code serve} needs to know.
 *
 * @param data the folder of the people, whatever folders the stations have
 * @param refit the decoder that refits a person between sessions, or {@code off}
 * @param prior a clinic's own, for those refits
 */
public record ServiceSettings(
    ServerSettings server,
    Path data,
    String refit,
    @Nullable Path prior,
    List<StationSettings> stations) {
  /**
   * Merges the sources. A flag wins over the environment, that over a station's table, and that
   * over the top of the file.
   */
  public static ServiceSettings resolve(
      Values flags, Map<String, String> environment, @Nullable Path file) {
    SettingsFile.Content content =
        file == null ? new SettingsFile.Content(new Values(), Map.of()) : SettingsFile.read(file);
    Values top = content.top();
    Values service = flags.over(top);
    List<Values> places = List.of(flags, tokensIn(environment), top);
    ServerSettings server =
        new ServerSettings(
            service.text(Setting.HOST).orElse("127.0.0.1"),
            service.number(Setting.PORT).orElse(8750.0).intValue(),
            secret(places, Setting.TOKEN, Setting.TOKEN_FILE),
            secret(places, Setting.LISTEN_TOKEN, Setting.LISTEN_TOKEN_FILE),
            service.path(Setting.TLS_CERT).orElse(null),
            service.path(Setting.TLS_KEY).orElse(null),
            service.list(Setting.ALLOW_ORIGIN),
            service.list(Setting.ALLOW_HOST));
    List<StationSettings> stations = new ArrayList<>();
    Map<String, Values> tables =
        content.stations().isEmpty() ? Map.of("default", new Values()) : content.stations();
    tables.forEach(
        (name, table) -> stations.add(StationSettings.of(name, flags.over(table).over(top))));
    return new ServiceSettings(
        server,
        StationSettings.dataIn(service),
        service.text(Setting.REFIT).orElse("auto"),
        service.path(Setting.PRIOR).orElse(null),
        List.copyOf(stations));
  }

  /** The same for simulated people, whose clients may fire commands. */
  public ServiceSettings asDemo() {
    return new ServiceSettings(
        server, data, refit, prior, stations.stream().map(StationSettings::asDemo).toList());
  }

  private static Values tokensIn(Map<String, String> environment) {
    Values values = new Values();
    for (Setting setting : List.of(Setting.TOKEN, Setting.LISTEN_TOKEN)) {
      String variable = "IMAGO_" + setting.name();
      // Compose passes a variable that is not set as an empty one.
      String token = environment.getOrDefault(variable, "");
      if (!token.isBlank()) {
        values.set(setting, List.of(token), variable);
      }
    }
    return values;
  }

  private static @Nullable String secret(List<Values> places, Setting direct, Setting inFile) {
    for (Values place : places) {
      if (place.has(direct) && place.has(inFile)) {
        throw new ImagoException(
            "Give '" + direct.key() + "' or '" + inFile.key() + "', not both.");
      }
      if (place.has(direct) || place.has(inFile)) {
        return place.text(direct).orElseGet(() -> secretIn(place.path(inFile).orElseThrow()));
      }
    }
    return null;
  }

  private static String secretIn(Path file) {
    String token = TextFile.read(file).text().strip();
    if (token.lines().count() != 1) {
      throw new ImagoException(file + " must hold the token alone, on one line.");
    }
    return token;
  }
}
