package org.imagobci.calibration.calibrate;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.trial.Run;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.decode.Model;

/**
 * A model, with the evidence for it. It keeps the recordings in memory, for the report.
 *
 * @param sources the name of each file
 * @param runs bound to the model's channels; none for ready-made covariances
 * @param heldOutBy for every trial of every run, in order, a classifier that did not learn from it
 * @param classMeans each class's covariance in the model's first view
 */
public record Calibration(
    Model model,
    Summary summary,
    List<String> sources,
    List<Run> runs,
    List<Classifier> heldOutBy,
    List<DMatrixRMaj> classMeans) {
  /** Whether the model can be used and, if it is weak, what to try; in a few sentences. */
  public String verdict() {
    return (summary.verdict() + " " + String.join(" ", summary.advice())).strip();
  }
}
