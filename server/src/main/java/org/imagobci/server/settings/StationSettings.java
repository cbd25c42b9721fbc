package org.imagobci.server.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.io.live.SourceSettings;
import org.jspecify.annotations.Nullable;

/**
 * How one station runs.
 *
 * @param name safe in a URL, an OSC address and a folder's name
 * @param classes the starter's; empty for the person's usual ones
 * @param oscTargets each as HOST:PORT
 * @param demo whether the person is simulated, so that clients may fire commands. No flag sets it
 */
public record StationSettings(
    String name,
    @Nullable Path model,
    List<String> classes,
    @Nullable Path prior,
    @Nullable String person,
    SourceSettings source,
    DecoderSettings decoder,
    double budgetMillis,
    Path data,
    boolean record,
    boolean lslOutput,
    List<String> oscTargets,
    boolean demo) {
  static final String NAME_PATTERN = "[A-Za-z0-9_-]{1,64}";

  public StationSettings {
    if (!name.matches(NAME_PATTERN)) {
      throw new IllegalArgumentException("a station named '" + name + "'");
    }
    if (!classes.isEmpty() && (model == null || !Starter.isNamedBy(model))) {
      throw new ImagoException("--classes goes with --model starter. A model's file has its own.");
    }
    classes = List.copyOf(classes);
    oscTargets = List.copyOf(oscTargets);
  }

  /** These values, with the default for each one that they leave out. */
  public static StationSettings of(String name, Values values) {
    return new StationSettings(
        name,
        values.path(Setting.MODEL).orElse(null),
        values.list(Setting.CLASSES),
        values.path(Setting.PRIOR).orElse(null),
        values.text(Setting.PERSON).orElse(null),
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
        dataIn(values),
        values.isOn(Setting.RECORD, true),
        values.isOn(Setting.LSL_OUTPUT, false),
        values.list(Setting.OSC),
        false);
  }

  public AdaptMode adapt() {
    return decoder.adapt();
  }

  /** The file of {@code --model}, unless {@code --person} says whose it is. */
  public @Nullable Path modelOfNobody() {
    return person != null || model == null || Starter.isNamedBy(model) ? null : model;
  }

  /** The clinic's prior, or the built-in one. It blocks. */
  public Prior readPrior() {
    return prior == null ? Prior.builtIn() : Prior.read(prior);
  }

  StationSettings asDemo() {
    return new StationSettings(
        name,
        model,
        classes,
        prior,
        person,
        source,
        decoder,
        budgetMillis,
        data,
        record,
        lslOutput,
        oscTargets,
        true);
  }

  static Path dataIn(Values values) {
    return values.path(Setting.DATA).orElse(Path.of("imago-data"));
  }

  private static String constant(String word) {
    return word.toUpperCase(Locale.ROOT).replace('-', '_');
  }
}
