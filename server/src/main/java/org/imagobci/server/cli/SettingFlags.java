package org.imagobci.server.cli;

import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.server.settings.Setting;
import org.imagobci.server.settings.Values;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Makes flags from the table of settings, so that no flag lacks its key in imago.toml. */
final class SettingFlags {
  private SettingFlags() {}

  static void add(CommandSpec command, List<Setting> settings) {
    for (Setting setting : settings) {
      OptionSpec.Builder flag =
          OptionSpec.builder("--" + setting.key()).description(setting.help());
      if (setting.isSwitch()) {
        flag.type(Boolean.class).arity("0").negatable(true);
      } else if (setting.isList()) {
        flag.type(String[].class).splitRegex(",").paramLabel(setting.placeholder());
      } else {
        flag.type(String.class).paramLabel(setting.placeholder());
      }
      command.addOption(flag.build());
    }
  }

  /** The values of those flags that were given. */
  static Values given(CommandSpec command, List<Setting> settings) {
    Values values = new Values();
    for (Setting setting : settings) {
      String name = "--" + setting.key();
      Object given = command.findOption(name).getValue();
      try {
        if (given instanceof String[] several) {
          values.set(setting, List.of(several), name);
        } else if (given != null) {
          values.set(setting, List.of(given.toString()), name);
        }
      } catch (ImagoException e) {
        throw new ParameterException(command.commandLine(), e.getMessage());
      }
    }
    return values;
  }
}
