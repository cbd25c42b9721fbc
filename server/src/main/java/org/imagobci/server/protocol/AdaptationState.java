package org.imagobci.server.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Adaptation;
import org.jspecify.annotations.Nullable;

/** How far a model has adapted, and the event that last changed that. */
public record AdaptationState(
    String mode,
    boolean learns,
    boolean paused,
    long trials,
    @Nullable Double accuracy,
    @Nullable Double calibratedAccuracy,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String event) {
  public static AdaptationState withoutModel(AdaptMode mode) {
    return new AdaptationState(mode.word(), false, false, 0, null, null, null);
  }

  public static AdaptationState of(Adaptation adaptation, @Nullable String event) {
    return new AdaptationState(
        adaptation.mode().word(),
        adaptation.learns(),
        adaptation.paused(),
        adaptation.lessons(),
        known(adaptation.accuracy()),
        known(adaptation.calibratedAccuracy()),
        event);
  }

  private static @Nullable Double known(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
