package org.imagobci.core.restore;

import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Blend;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.classify.Projected;
import org.imagobci.core.classify.TangentRidge;
import org.imagobci.core.classify.paper.PaperClassifiers;

/** Rebuilds classifiers from their stored form. */
public final class Classifiers {
  private Classifiers() {}

  /**
   * The classifier whose {@link Classifier#parameters} these are.
   *
   * @throws ImagoException if a step is unknown, or its arrays do not fit each other
   */
  public static Classifier restore(Parameters stored) {
    try {
      return switch (stored.kind()) {
        case Projected.KIND -> Projected.restore(stored, onlyPart(stored));
        case Blend.KIND -> Blend.restore(stored, parts(stored));
        case TangentRidge.KIND -> TangentRidge.restore(stored);
        default -> fromPaper(stored);
      };
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new ImagoException("the step '" + stored.kind() + "' is damaged: " + e.getMessage(), e);
    }
  }

  private static Classifier fromPaper(Parameters stored) {
    var restorer = PaperClassifiers.KINDS.get(stored.kind());
    if (restorer == null) {
      throw new ImagoException(
          "the step '" + stored.kind() + "' is unknown; it may need a newer version of Imago");
    }
    return restorer.apply(stored, Classifiers::restore);
  }

  private static List<Classifier> parts(Parameters stored) {
    return stored.parts().stream().map(Classifiers::restore).toList();
  }

  private static Classifier onlyPart(Parameters stored) {
    if (stored.parts().size() != 1) {
      throw new IllegalArgumentException("it has " + stored.parts().size() + " parts, not 1");
    }
    return restore(stored.parts().get(0));
  }
}
