package org.imagobci.server.settings;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.imagobci.core.ImagoException;

/** Checked values from one place: the flags, the environment or a table of imago.toml. */
public final class Values {
  private final Map<Setting, List<String>> texts = new EnumMap<>(Setting.class);

  /**
   * Checks and stores a value.
   *
   * @param where how an error names the value, such as {@code --port}
   */
  public Values set(Setting setting, List<String> value, String where) {
    List<String> stripped = value.stream().map(String::strip).toList();
    for (String text : stripped) {
      if (!setting.form().accepts(text)) {
        throw new ImagoException(
            where + " must be " + setting.form().expected() + "; found '" + text + "'.");
      }
    }
    texts.put(setting, stripped);
    return this;
  }

  /** These values, and the weaker ones where these are silent. */
  Values over(Values weaker) {
    Values merged = new Values();
    merged.texts.putAll(weaker.texts);
    merged.texts.putAll(texts);
    return merged;
  }

  boolean has(Setting setting) {
    return texts.containsKey(setting);
  }

  List<String> list(Setting setting) {
    return texts.getOrDefault(setting, List.of());
  }

  Optional<String> text(Setting setting) {
    return list(setting).stream().findFirst();
  }

  Optional<Path> path(Setting setting) {
    return text(setting).map(Path::of);
  }

  Optional<Double> number(Setting setting) {
    return text(setting).map(Double::valueOf);
  }

  boolean isOn(Setting setting, boolean otherwise) {
    return text(setting).map(Boolean::valueOf).orElse(otherwise);
  }
}
