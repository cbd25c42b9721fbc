package org.imagobci.server.cli;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the words of closed choices on the command line. */
final class Words {
  private Words() {}

  /** Reads {@code --adapt}. */
  static final class Adapt implements ITypeConverter<AdaptMode> {
    @Override
    public AdaptMode convert(String word) {
      return choose(word, AdaptMode.values(), AdaptMode::word);
    }
  }

  /** Reads {@code --commands}. */
  static final class Commands implements ITypeConverter<CommandMode> {
    @Override
    public CommandMode convert(String word) {
      return choose(word, CommandMode.values(), CommandMode::word);
    }
  }

  private static <T> T choose(String word, T[] choices, Function<T, String> wordOf) {
    return Arrays.stream(choices)
        .filter(choice -> wordOf.apply(choice).equalsIgnoreCase(word))
        .findFirst()
        .orElseThrow(
            () ->
                new TypeConversionException(
                    "expected one of "
                        + Arrays.stream(choices).map(wordOf).collect(Collectors.joining(", "))
                        + ", but found '"
                        + word
                        + "'"));
  }
}
