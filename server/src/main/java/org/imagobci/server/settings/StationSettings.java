package org.imagobci.server.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.io.live.SourceSettings;
import org.jspecify.annotations.Nullable;

/**
 * How one station runs.
 *
 * @param name safe in a URL, an OSC address and a folder's name
 * @param oscTargets each as HOST:PORT
 */
public record StationSettings(
    String name,
    @Nullable Path model,
    SourceSettings source,
    DecoderSettings decoder,
    double budgetMillis,
    Path data,
    boolean record,
    boolean lslOutput,
    List<String> oscTargets) {
  static final String NAME_PATTERN = "[A-Za-z0-9_-]{1,64}";

  public StationSettings {
    if (!name.matches(NAME_PATTERN)) {
      throw new IllegalArgumentException("a station named '" + name + "'");
    }
    oscTargets = List.copyOf(oscTargets);
  }

  /** These values, with the default for each one that they leave out. */
  public static StationSettings of(String name, Values values) {
    return new StationSettings(
        name,
        values.path(Setting.MODEL).orElse(null),
        new SourceSettings(
            values.text(Setting.STREAM).orElse(null),
            values.text(Setting.MARKERS).orElse(null),
            values.text(Setting.PROFILE).orElse(null),
            values.list(Setting.MONTAGE),
            values.number(Setting.SCALE).orElse(null)),
        new DecoderSettings(
            AdaptMode.valueOf(constant(values.text(Setting.ADAPT).orElse("recenter"))),
            CommandMode.valueOf(constant(values.text(Setting.COMMANDS).orElse("auto"))),
            values.number(Setting.FALSE_COMMANDS).orElse(null)),
        values.number(Setting.BUDGET_MS).orElse(20.0),
        values.path(Setting.DATA).orElse(Path.of("imago-data")),
        values.isOn(Setting.RECORD, true),
        values.isOn(Setting.LSL_OUTPUT, false),
        values.list(Setting.OSC));
  }

  private static String constant(String word) {
    return word.toUpperCase(Locale.ROOT).replace('-', '_');
  }
}
