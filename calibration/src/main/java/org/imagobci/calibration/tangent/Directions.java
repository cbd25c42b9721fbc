package org.imagobci.calibration.tangent;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.calibration.trial.Windows;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.classify.Projected;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.kernel.Congruence;

/**
 * Each view's spatial directions, ordered by how much the classes differ along them: the
 * eigenvectors of Σ D(k)², where D(k) is the mean of class k in tangent space less the mean of all.
 */
final class Directions {
  /**
   * The rhythms of all bands come from the same patches of cortex, and the first, broad band finds
   * those with the least noise. So it has this much say in the others' directions.
   */
  private static final double BROAD_BAND_SAY = 2;

  /** A trial's windows overlap; more than these add time and no information. */
  private static final int WINDOWS_PER_TRIAL = 6;

  private final TrainingSet set;
  private final List<Whitening> whitenings;
  private final List<Eigen> bases;

  /**
   * @param whitenings one a view, of this set or of one that holds it
   */
  Directions(TrainingSet set, List<Whitening> whitenings) {
    this.set = set;
    this.whitenings = whitenings;
    List<DMatrixRMaj> contrasts = whitenings.stream().map(each -> contrast(set, each)).toList();
    bases =
        contrasts.stream()
            .map(own -> CommonOps_DDRM.add(own, BROAD_BAND_SAY, contrasts.get(0), null))
            .map(Eigen::of)
            .toList();
  }

  static List<Whitening> whiten(TrainingSet set) {
    return IntStream.range(0, set.views().size())
        .parallel()
        .mapToObj(view -> new Whitening(set, view))
        .toList();
  }

  TrainingSet set() {
    return set;
  }

  int views() {
    return bases.size();
  }

  /** The eigenvalue of a direction, as a share of the largest of all views. */
  double strength(int view, int direction) {
    double largest = bases.stream().mapToDouble(basis -> basis.values()[0]).max().orElseThrow();
    return largest > 0 ? Math.max(0, bases.get(view).values()[direction] / largest) : 1;
  }

  /** The trials, along the leading directions of the first {@code views} views. */
  TrainingSet reduce(int views, int dimension) {
    Congruence congruence = new Congruence(dimension, set.channels());
    List<Example> reduced =
        set.trials().stream().map(trial -> reduce(trial, views, dimension, congruence)).toList();
    return new TrainingSet(set.classes(), set.views().subList(0, views), reduced, List.of());
  }

  /** Puts the same reduction before a classifier that was fitted on its result. */
  Classifier before(Classifier inner, int views, int dimension) {
    DMatrixRMaj[] projections = new DMatrixRMaj[views];
    Arrays.setAll(projections, view -> projection(view, dimension, whitenings.get(view).common()));
    return new Projected(IntStream.range(0, views).toArray(), projections, inner);
  }

  private Example reduce(Example trial, int views, int dimension, Congruence congruence) {
    List<DMatrixRMaj[]> windows = Windows.spread(trial.windows(), WINDOWS_PER_TRIAL);
    DMatrixRMaj[][] reduced = new DMatrixRMaj[windows.size()][views];
    for (int view = 0; view < views; view++) {
      DMatrixRMaj projection = projection(view, dimension, whitenings.get(view).of(trial));
      for (int i = 0; i < reduced.length; i++) {
        reduced[i][view] = new DMatrixRMaj(dimension, dimension);
        congruence.apply(projection, windows.get(i)[view], reduced[i][view]);
      }
    }
    return new Example(trial.label(), trial.run(), List.of(reduced));
  }

  private DMatrixRMaj projection(int view, int dimension, DMatrixRMaj whitener) {
    DMatrixRMaj leading =
        CommonOps_DDRM.extract(bases.get(view).vectors(), 0, dimension, 0, set.channels());
    return CommonOps_DDRM.mult(leading, whitener, null);
  }

  private static DMatrixRMaj contrast(TrainingSet set, Whitening whitening) {
    List<DMatrixRMaj> classMeans =
        IntStream.range(0, set.classes())
            .mapToObj(
                label ->
                    Spd.arithmeticMean(
                        set.trials().stream()
                            .filter(trial -> trial.label() == label)
                            .map(whitening::tangent)
                            .toList()))
            .toList();
    DMatrixRMaj centre = Spd.arithmeticMean(classMeans);
    DMatrixRMaj contrast = centre.createLike();
    for (DMatrixRMaj mean : classMeans) {
      DMatrixRMaj difference = CommonOps_DDRM.subtract(mean, centre, null);
      CommonOps_DDRM.multAddTransB(difference, difference, contrast);
    }
    return contrast;
  }
}
