package org.imagobci.core.classify.paper;

import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;

/** The table of this package's stored steps. */
public final class PaperClassifiers {
  /** For each kind, what restores it, given a way to restore the steps inside it. */
  public static final Map<
          String, BiFunction<Parameters, Function<Parameters, Classifier>, Classifier>>
      KINDS =
          Map.of(
              Prototypes.KIND, (stored, parts) -> Prototypes.restore(stored),
              GeodesicFilter.KIND,
                  (stored, parts) -> GeodesicFilter.restore(stored, inner(stored, parts)),
              TrialScale.KIND, (stored, parts) -> TrialScale.restore(stored, inner(stored, parts)),
              LogVariance.KIND, (stored, parts) -> LogVariance.restore(stored),
              Elm.KIND, (stored, parts) -> Elm.restore(stored),
              WindowFusion.KIND, (stored, parts) -> WindowFusion.restore(stored));

  private PaperClassifiers() {}

  private static Classifier inner(Parameters stored, Function<Parameters, Classifier> restore) {
    if (stored.parts().size() != 1) {
      throw new IllegalArgumentException("it needs exactly one step inside it");
    }
    return restore.apply(stored.parts().get(0));
  }
}
