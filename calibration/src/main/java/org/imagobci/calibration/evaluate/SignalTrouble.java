package org.imagobci.calibration.evaluate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.signal.Quality;

/** Gathers which electrodes a decoder went without, and why it held commands, as warnings. */
final class SignalTrouble {
  /** Many files end in a second or two of padding. */
  private static final double LEAST_SECONDS = 3;

  private final Map<String, Double> secondsLost = new LinkedHashMap<>();
  private final Map<String, Double> secondsHeld = new LinkedHashMap<>();

  void note(Decoder decoder, Decision decision) {
    double seconds = decoder.model().hopSeconds();
    String held = decoder.held();
    if (decision.quality() == Quality.OK) {
      decoder.lostChannels().forEach(label -> secondsLost.merge(label, seconds, Double::sum));
    } else if (held != null && (!decoder.awaitsRest() || !decoder.lostChannels().isEmpty())) {
      secondsHeld.merge(held, seconds, Double::sum);
    }
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    secondsLost.forEach(
        (label, seconds) ->
            warnings.add(
                "Decoding went without %s for %s s.".formatted(label, (long) Math.ceil(seconds))));
    secondsHeld.forEach(
        (reason, seconds) -> {
          if (seconds >= LEAST_SECONDS) {
            warnings.add("Commands were held for %s s. %s".formatted(Math.round(seconds), reason));
          }
        });
    return warnings;
  }
}
