package org.imagobci.core.project;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.imagobci.core.geometry.Spd;

/** Six mixed sources. The first two vary much between trials, and the first follows the class. */
record Sources(DMatrixRMaj mixing, List<DMatrixRMaj> covariances, int[] labels) {
  static final int CHANNELS = 6;

  static Sources of(int trials, long seed) {
    Random random = new Random(seed);
    DMatrixRMaj mixing = RandomMatrices_DDRM.rectangleGaussian(CHANNELS, CHANNELS, 0, 0.3, random);
    CommonOps_DDRM.addEquals(mixing, CommonOps_DDRM.identity(CHANNELS));
    int[] labels = IntStream.range(0, trials).map(trial -> trial % 2).toArray();
    List<DMatrixRMaj> covariances =
        IntStream.of(labels)
            .mapToObj(
                label -> {
                  DMatrixRMaj log = RandomMatrices_DDRM.symmetric(CHANNELS, -0.03, 0.03, random);
                  log.add(0, 0, 2 * label + 0.5 * random.nextGaussian());
                  log.add(1, 1, 0.5 * random.nextGaussian());
                  return Spd.congruence(mixing, Spd.exp(log));
                })
            .toList();
    return new Sources(mixing, covariances, labels);
  }

  /** The share of the filters' squared weight that falls on the first {@code count} sources. */
  double shareOfFirst(int count, DMatrixRMaj filters) {
    DMatrixRMaj squares = CommonOps_DDRM.mult(filters, mixing, null);
    CommonOps_DDRM.elementMult(squares, squares);
    return CommonOps_DDRM.elementSum(CommonOps_DDRM.extract(squares, 0, filters.numRows, 0, count))
        / CommonOps_DDRM.elementSum(squares);
  }
}
