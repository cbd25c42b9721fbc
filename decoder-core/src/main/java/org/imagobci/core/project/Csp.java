package org.imagobci.core.project;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;

/** Common spatial patterns: the filters whose power differs most between classes. */
public final class Csp {
  private Csp() {}

  /**
   * Filters, one a row, taken in turn from both ends of the spectrum of C(k) w = λ C w, where C is
   * the mean of the class means. Two classes need one such problem; more have one each.
   *
   * @param classMeans the arithmetic mean of each class
   * @param perProblem how many filters each problem gives, at most the number of channels
   */
  public static DMatrixRMaj filters(List<DMatrixRMaj> classMeans, int perProblem) {
    DMatrixRMaj all = Spd.arithmeticMean(classMeans);
    int size = all.numRows;
    int problems = classMeans.size() == 2 ? 1 : classMeans.size();
    DMatrixRMaj filters = new DMatrixRMaj(problems * perProblem, size);
    for (int k = 0; k < problems; k++) {
      DMatrixRMaj vectors = Eigen.generalized(classMeans.get(k), all).vectors();
      for (int i = 0; i < perProblem; i++) {
        int row = i % 2 == 0 ? size - 1 - i / 2 : i / 2;
        System.arraycopy(vectors.data, row * size, filters.data, (k * perProblem + i) * size, size);
      }
    }
    return filters;
  }

  /** The arithmetic mean of each class. */
  public static List<DMatrixRMaj> classMeans(
      List<DMatrixRMaj> matrices, int[] labels, int classes) {
    return IntStream.range(0, classes)
        .mapToObj(
            k ->
                Spd.arithmeticMean(
                    IntStream.range(0, labels.length)
                        .filter(i -> labels[i] == k)
                        .mapToObj(matrices::get)
                        .toList()))
        .toList();
  }

  /** For each channel, the mean absolute weight that filters of unit length give it. */
  static double[] channelWeights(DMatrixRMaj filters) {
    double[] weights = new double[filters.numCols];
    for (int row = 0; row < filters.numRows; row++) {
      DMatrixRMaj filter = CommonOps_DDRM.extractRow(filters, row, null);
      NormOps_DDRM.normalizeF(filter);
      for (int channel = 0; channel < weights.length; channel++) {
        weights[channel] += Math.abs(filter.get(channel)) / filters.numRows;
      }
    }
    return weights;
  }
}
