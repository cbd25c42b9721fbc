package org.imagobci.core.frontend;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.recenter.Baseline;

/** Says whether a decoder can go without certain electrodes. It allocates, so ask on a change. */
final class LossRule {
  private static final double LEAST_CONTRAST_SHARE = 0.25;

  private final List<ScalpRegion> regions;
  private final List<Baseline> baselines;

  LossRule(List<ScalpRegion> regions, List<Baseline> baselines) {
    this.regions = regions;
    this.baselines = baselines;
  }

  /** Whether the rest cannot tell the classes apart, or see one of the hand areas. */
  boolean vital(List<Integer> lost) {
    return !lost.isEmpty()
        && (blinds(ScalpRegion.LEFT_MOTOR, lost)
            || blinds(ScalpRegion.RIGHT_MOTOR, lost)
            || (!baselines.isEmpty() && contrastShare(lost) < LEAST_CONTRAST_SHARE));
  }

  /** For the loss of a single electrode, a calibration knows better than the labels. */
  private boolean blinds(ScalpRegion area, List<Integer> lost) {
    long all = regions.stream().filter(area::equals).count();
    long gone = lost.stream().map(regions::get).filter(area::equals).count();
    return 2 * gone > all && (gone > 1 || baselines.isEmpty());
  }

  /**
   * The share of the squared tangent distances between the classes that the good channels g still
   * see. For a difference D at the mean M that is tr((M(g, g)⁻¹ E(g, g))²), with E = M^½ D M^½.
   */
  private double contrastShare(List<Integer> lost) {
    int[] good = IntStream.range(0, regions.size()).filter(i -> !lost.contains(i)).toArray();
    double whole = 0;
    double seen = 0;
    // The first band is the widest, and one keeps a loss from delaying the next window.
    Baseline baseline = baselines.get(0);
    DMatrixRMaj root = Spd.sqrt(baseline.mean());
    DMatrixRMaj whitening = Spd.inverseSqrt(part(baseline.mean(), good));
    List<DMatrixRMaj> offsets = baseline.classOffsets();
    for (int k = 1; k < offsets.size(); k++) {
      for (int other = 0; other < k; other++) {
        DMatrixRMaj difference = CommonOps_DDRM.subtract(offsets.get(k), offsets.get(other), null);
        whole += squaredNorm(difference);
        seen +=
            squaredNorm(Spd.congruence(whitening, part(Spd.congruence(root, difference), good)));
      }
    }
    return whole > 0 ? seen / whole : 1;
  }

  private static DMatrixRMaj part(DMatrixRMaj matrix, int[] channels) {
    return CommonOps_DDRM.extract(
        matrix, channels, channels.length, channels, channels.length, null);
  }

  private static double squaredNorm(DMatrixRMaj matrix) {
    return Math.pow(NormOps_DDRM.normF(matrix), 2);
  }
}
