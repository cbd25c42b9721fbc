package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.train.ShrinkageLda;
import org.imagobci.calibration.train.Trainer.Fit;
import org.imagobci.core.classify.paper.GeodesicFilter;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.geometry.TangentSpace;

/** FgMDM: shrinkage LDA finds the tangent directions that matter, and MDM works within them. */
final class FgMdmMethod implements PaperMethod {
  /** A direction weaker than this share of the strongest, in squared length, is rounding. */
  private static final double RANK_TOLERANCE = 1e-10;

  /**
   * Ledoit and Wolf's shrinkage estimates the covariance well, but is too light to classify with
   * about as many features as trials, so the folds choose.
   */
  private static final List<Double> SHRINKAGES = List.of(0.8, 0.95, 0.5);

  @Override
  public double accuracy(Samples samples, long seed) {
    double[][] vectors = samples.tangents(samples.centres()).vectors();
    return accuracy(vectors, samples.labels(), SHRINKAGES.get(0));
  }

  @Override
  public Fit fit(Samples samples, long seed) {
    TrialLabels labels = samples.labels();
    DMatrixRMaj[] centres = samples.centres();
    double[][] vectors = samples.tangents(centres).vectors();
    Contest<Double> contest =
        Contest.of(
            SHRINKAGES, each -> "shrinkage " + each, each -> accuracy(vectors, labels, each));
    DMatrixRMaj basis = basis(vectors, labels, labels.all(), contest.winner());
    List<List<DMatrixRMaj[]>> filtered =
        Arrays.stream(coordinates(vectors, basis))
            .map(
                kept ->
                    List.<DMatrixRMaj[]>of(new DMatrixRMaj[][] {{lift(kept, basis, centres[0])}}))
            .toList();
    Samples within = new Samples(labels, samples.views(), filtered, List.of());
    return new Fit(
        new GeodesicFilter(centres[0], basis, new MdmMethod().fit(within, seed).classifier()),
        Map.of("shrinkage", String.valueOf(contest.winner())),
        contest.accuracies());
  }

  private static double accuracy(double[][] vectors, TrialLabels labels, double shrinkage) {
    return labels.accuracy(
        split -> {
          DMatrixRMaj basis = basis(vectors, labels, split.training(), shrinkage);
          return Rows.nearestMean(coordinates(vectors, basis), labels, split.training());
        });
  }

  /** Orthonormal rows that span the discriminants W: Λ^-1/2 U W, where W Wᵀ = Uᵀ Λ U. */
  private static DMatrixRMaj basis(
      double[][] vectors, TrialLabels labels, int[] training, double shrinkage) {
    DMatrixRMaj weights =
        ShrinkageLda.fit(
                Rows.matrix(vectors, training), labels.at(training), labels.classes(), shrinkage)
            .weights();
    Eigen eigen = Eigen.of(Rows.products(weights, weights));
    double[] scales =
        Arrays.stream(eigen.values())
            .map(value -> value > RANK_TOLERANCE * eigen.values()[0] ? 1 / Math.sqrt(value) : 0)
            .toArray();
    DMatrixRMaj basis = CommonOps_DDRM.mult(eigen.vectors(), weights, null);
    CommonOps_DDRM.multRows(scales, basis);
    return CommonOps_DDRM.extract(basis, 0, labels.classes() - 1, 0, basis.numCols);
  }

  private static double[][] coordinates(double[][] vectors, DMatrixRMaj basis) {
    return Rows.products(new DMatrixRMaj(vectors), basis).get2DData();
  }

  /** exp(Bᵀ c), a matrix like the given one. */
  private static DMatrixRMaj lift(double[] coordinates, DMatrixRMaj basis, DMatrixRMaj like) {
    DMatrixRMaj row = DMatrixRMaj.wrap(1, coordinates.length, coordinates);
    DMatrixRMaj tangent = like.createLike();
    TangentSpace.unpack(CommonOps_DDRM.mult(row, basis, null).data, 0, tangent);
    return Spd.exp(tangent);
  }
}
