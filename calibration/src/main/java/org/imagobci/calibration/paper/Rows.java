package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.kernel.Products;

/** Arithmetic on feature vectors, one a trial. */
final class Rows {
  private Rows() {}

  static DMatrixRMaj matrix(double[][] rows, int[] chosen) {
    return new DMatrixRMaj(Arrays.stream(chosen).mapToObj(i -> rows[i]).toArray(double[][]::new));
  }

  static double[][] columns(double[][] rows, int[] chosen) {
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(chosen).mapToDouble(column -> row[column]).toArray())
        .toArray(double[][]::new);
  }

  static double[] mean(double[][] rows, int[] chosen) {
    double[] mean = new double[rows[0].length];
    for (int i : chosen) {
      add(1.0 / chosen.length, rows[i], mean);
    }
    return mean;
  }

  /** sum += share · row. */
  static void add(double share, double[] row, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += share * row[i];
    }
  }

  /** Four sums, so that an addition need not wait for the one before it. */
  static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return s0 + s1 + s2 + s3;
  }

  /** A Bᵀ. */
  static DMatrixRMaj products(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj products = new DMatrixRMaj(a.numRows, b.numRows);
    Products.multiply(a, CommonOps_DDRM.transpose(b, null), products);
    return products;
  }

  /** Scores a row by −‖x − m‖² + ‖x‖² for the mean m of each class among the training trials. */
  static IntFunction<double[]> nearestMean(double[][] rows, TrialLabels labels, int[] training) {
    double[][] means =
        IntStream.range(0, labels.classes())
            .mapToObj(k -> mean(rows, labels.inClass(k, training)))
            .toArray(double[][]::new);
    return trial ->
        Arrays.stream(means).mapToDouble(m -> 2 * dot(m, rows[trial]) - dot(m, m)).toArray();
  }
}
