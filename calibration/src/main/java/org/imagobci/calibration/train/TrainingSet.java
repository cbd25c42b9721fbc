package org.imagobci.calibration.train;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.covariance.View;

/**
 * What a trainer learns from. Its matrices are shared, and never changed.
 *
 * @param views what each position of a window holds
 * @param trials in recorded order
 * @param unlabelled windows from between these trials; never from a trial that is held out
 */
public record TrainingSet(
    int classes, List<View> views, List<Example> trials, List<DMatrixRMaj[]> unlabelled) {
  public int channels() {
    return trials.get(0).windows().get(0)[0].numRows;
  }

  public TrainingSet withTrials(List<Example> chosen) {
    return new TrainingSet(classes, views, chosen, unlabelled);
  }
}
