package org.imagobci.core.decode;

import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.jspecify.annotations.Nullable;

/**
 * How a model is used.
 *
 * @param falsePerMinute the false commands to allow, or null for the rate named at calibration
 */
public record DecoderSettings(
    AdaptMode adapt, CommandMode commands, @Nullable Double falsePerMinute) {
  public static DecoderSettings of(AdaptMode adapt) {
    return new DecoderSettings(adapt, CommandMode.AUTO, null);
  }
}
