package org.imagobci.calibration.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.project.Brlp;
import org.imagobci.core.project.Csp;
import org.imagobci.core.project.Dplm;

/** How a decoder shrinks each band's covariance before it classifies. */
enum Reduction {
  NONE,
  DPLM,
  BRLP,
  /** BRLP in each band of a filter bank, to one dimension, since feature selection follows. */
  NARROW_BRLP,
  /** The strongest principal components, and only where all channels would miss the budget. */
  PRINCIPAL;

  private static final int LARGEST_DIMENSION = 20;
  private static final int NARROW_DIMENSION = 16;
  private static final int MOST_UNREDUCED_CHANNELS = 22;
  private static final int PRINCIPAL_COMPONENTS = 16;

  /** The dimensions to compare, largest first; none if the matrices stay as they are. */
  List<Integer> dimensions(int channels) {
    int top = Math.min(channels - 1, LARGEST_DIMENSION);
    Stream<Integer> dimensions =
        switch (this) {
          case NONE -> Stream.empty();
          case DPLM, BRLP -> Stream.of(5, 4, 3, 2).map(fifths -> Math.round(top * fifths / 5f));
          case NARROW_BRLP -> Stream.of(Math.min(top, NARROW_DIMENSION));
          case PRINCIPAL ->
              Stream.of(channels > MOST_UNREDUCED_CHANNELS ? PRINCIPAL_COMPONENTS : 0);
        };
    return dimensions.filter(dimension -> dimension > 0).distinct().toList();
  }

  /** Does the work that all dimensions share, and then gives the projection to any of them. */
  IntFunction<DMatrixRMaj> prepare(Samples samples, int view) {
    List<DMatrixRMaj> trials = samples.trialMeans(view);
    int[] labels = samples.labels().values();
    return switch (this) {
      case DPLM -> new Dplm(trials, labels)::projection;
      case BRLP, NARROW_BRLP -> {
        List<DMatrixRMaj> vertices = new ArrayList<>(trials);
        samples.unlabelled().forEach(window -> vertices.add(window[view]));
        yield new Brlp(vertices, Csp.classMeans(trials, labels, samples.classes()))::projection;
      }
      case NONE, PRINCIPAL -> {
        DMatrixRMaj axes = Eigen.of(Spd.arithmeticMean(trials)).vectors();
        yield dimension -> CommonOps_DDRM.extract(axes, 0, dimension, 0, axes.numCols);
      }
    };
  }
}
