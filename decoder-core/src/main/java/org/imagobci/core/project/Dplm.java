package org.imagobci.core.project;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.kernel.LogDet;
import org.imagobci.core.kernel.Products;
import org.imagobci.core.project.LocalMeanLoss.Neighbourhood;

/**
 * Distance preservation to local means: the projection that best keeps the log-det divergence of
 * each trial's neighbours from their Riemannian mean. The neighbourhoods are found once and serve
 * every dimension. An instance may be shared between threads.
 *
 * <p>The cost does not change under congruence, so it is minimised on whitened matrices, where the
 * descent converges much sooner.
 */
public final class Dplm {
  private static final int NEIGHBOURS = 5;
  private static final double MEAN_TOLERANCE = 0.1;

  private final DMatrixRMaj whitener;
  private final List<DMatrixRMaj> whitened;
  private final List<Neighbourhood> neighbourhoods = new ArrayList<>();
  private final DMatrixRMaj start;

  /**
   * @param labels the class of each covariance; neighbours share it
   */
  public Dplm(List<DMatrixRMaj> covariances, int[] labels) {
    whitener = Spd.inverseSqrt(Spd.arithmeticMean(covariances));
    whitened = covariances.stream().map(c -> Spd.congruence(whitener, c)).toList();
    for (double[] row : divergences(labels)) {
      int[] members = Nearest.of(row, NEIGHBOURS);
      if (members.length > 0) {
        List<DMatrixRMaj> group = Arrays.stream(members).mapToObj(whitened::get).toList();
        neighbourhoods.add(new Neighbourhood(members, Spd.mean(group, MEAN_TOLERANCE)));
      }
    }
    start = Eigen.of(scatter()).vectors();
  }

  /** The projection to this many dimensions, one spatial filter a row. */
  public DMatrixRMaj projection(int dimension) {
    DMatrixRMaj first = CommonOps_DDRM.extract(start, 0, dimension, 0, start.numCols);
    DMatrixRMaj best = StiefelDescent.minimise(loss(dimension), first);
    return CommonOps_DDRM.mult(best, whitener, null);
  }

  LocalMeanLoss loss(int dimension) {
    return new LocalMeanLoss(whitened, neighbourhoods, dimension);
  }

  /** J between different trials of one class, and infinity elsewhere. */
  private double[][] divergences(int[] labels) {
    LogDet logDet = new LogDet(whitener.numRows);
    double[] own = whitened.stream().mapToDouble(logDet::of).toArray();
    DMatrixRMaj middle = whitener.createLike();
    double[][] table = new double[labels.length][labels.length];
    for (int i = 0; i < labels.length; i++) {
      Arrays.fill(table[i], Double.POSITIVE_INFINITY);
      for (int j = 0; j < i; j++) {
        if (labels[i] == labels[j]) {
          CommonOps_DDRM.add(0.5, whitened.get(i), 0.5, whitened.get(j), middle);
          table[i][j] = logDet.of(middle) - (own[i] + own[j]) / 2;
          table[j][i] = table[i][j];
        }
      }
    }
    return table;
  }

  /** Σ (log X − log M)², whose leading eigenvectors solve the problem to second order. */
  private DMatrixRMaj scatter() {
    DMatrixRMaj identity = CommonOps_DDRM.identity(whitener.numRows);
    List<DMatrixRMaj> logs = Spd.logAll(identity, whitened);
    List<DMatrixRMaj> centres =
        Spd.logAll(identity, neighbourhoods.stream().map(Neighbourhood::mean).toList());
    DMatrixRMaj scatter = whitener.createLike();
    DMatrixRMaj difference = whitener.createLike();
    DMatrixRMaj square = whitener.createLike();
    for (int i = 0; i < centres.size(); i++) {
      for (int member : neighbourhoods.get(i).members()) {
        CommonOps_DDRM.subtract(logs.get(member), centres.get(i), difference);
        Products.multiply(difference, difference, square);
        CommonOps_DDRM.addEquals(scatter, square);
      }
    }
    return scatter;
  }
}
