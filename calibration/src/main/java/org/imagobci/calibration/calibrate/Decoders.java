package org.imagobci.calibration.calibrate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.imagobci.calibration.paper.PaperTrainers;
import org.imagobci.calibration.tangent.AutoTrainer;
import org.imagobci.calibration.tangent.TangentTrainer;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.core.ImagoException;

/** The table of all decoders, by the name that {@code --decoder} takes. */
public final class Decoders {
  public static final String DEFAULT = "auto";

  private static final Map<String, Trainer> ALL = new LinkedHashMap<>();

  static {
    ALL.put(DEFAULT, new AutoTrainer());
    ALL.put("tangent", new TangentTrainer());
    ALL.putAll(PaperTrainers.ALL);
  }

  private Decoders() {}

  public static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  /** The chosen decoder's trainer, with the prior where that applies to these trials. */
  static Trainer trainer(CalibrationOptions options, Trials trials) {
    if (!options.decoder.equals(DEFAULT)) {
      return named(options.decoder);
    }
    List<String> labels = trials.channels().montage().usedLabels();
    return new AutoTrainer(
        options
            .prior
            .readout(labels, trials.rules().classes(), trials.layout().views())
            .orElse(null));
  }

  static Trainer named(String name) {
    Trainer trainer = ALL.get(name);
    if (trainer == null) {
      throw new ImagoException(
          "There is no decoder '" + name + "'. Choose one of " + String.join(", ", names()) + ".");
    }
    return trainer;
  }
}
