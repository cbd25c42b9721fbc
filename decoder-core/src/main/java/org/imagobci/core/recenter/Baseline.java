package org.imagobci.core.recenter;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.geometry.Spd;

/**
 * One band's covariances on the day of calibration.
 *
 * @param view the position in a window at which this band is watched
 * @param mean the Riemannian mean M of the whole signal
 * @param classOffsets for each class with mean C, log(M^-1/2 C M^-1/2)
 */
public record Baseline(int view, DMatrixRMaj mean, List<DMatrixRMaj> classOffsets) {
  public Baseline {
    classOffsets = List.copyOf(classOffsets);
  }

  public static Baseline of(int view, DMatrixRMaj mean, List<DMatrixRMaj> classMeans) {
    DMatrixRMaj whitening = Spd.inverseSqrt(mean);
    return new Baseline(
        view,
        mean,
        classMeans.stream().map(each -> Spd.log(Spd.congruence(whitening, each))).toList());
  }
}
