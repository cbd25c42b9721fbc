package org.imagobci.calibration.safeguard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.trial.Windows;
import org.imagobci.core.command.IdleDetector;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.geometry.TangentSpace;
import org.imagobci.core.kernel.Products;

/**
 * Learns to tell imagery from rest, by ridge regression in the tangent space. The readout ⟨W, log
 * C⟩ is close to Σ λ log(uᵀ C u) over the eigenpairs (λ, u) of W, so its strongest eigenvectors
 * serve as spatial filters, and a hop needs no matrix logarithm.
 */
final class IdleFit {
  /** How many of a window's first views it reads. */
  static final int VIEWS = 4;

  private static final int FEWEST_WINDOWS = 20;
  private static final int MOST_WINDOWS = 600;
  private static final int FILTERS_PER_VIEW = 6;
  private static final double SHRINKAGE = 0.01;

  /** λ, in mean squared lengths of a tangent vector. */
  private static final double PENALTY = 5;

  private final List<Survey.Sample> samples;
  private final DMatrixRMaj[] whiteners;

  /** One column a sample, centred: each view's tangent vector in turn. */
  private final DMatrixRMaj features;

  private final DMatrixRMaj kernel;
  private final int perView;

  /** Maps the samples, of which there is at least one, to the tangent space once for all fits. */
  IdleFit(List<Survey.Sample> all) {
    samples =
        Windows.spread(
            all.stream().filter(each -> each.label() != Survey.MIXED).toList(), MOST_WINDOWS);
    DMatrixRMaj[] first = all.get(0).window();
    boolean enough = canFit(samples);
    whiteners = new DMatrixRMaj[enough ? Math.min(VIEWS, first.length) : 0];
    perView = TangentSpace.size(first[0].numRows);
    features = new DMatrixRMaj(whiteners.length * perView, samples.size());
    IntStream.range(0, whiteners.length).parallel().forEach(this::addView);
    kernel = new DMatrixRMaj(samples.size(), samples.size());
    if (enough) {
      Products.lowerGram(features, kernel);
      CommonOps_DDRM.symmLowerToFull(kernel);
    }
  }

  /** A readout from the samples that may be used. It gives their centre about 0. */
  IdleState fit(Predicate<Survey.Sample> mayUse) {
    int[] used =
        IntStream.range(0, samples.size()).filter(i -> mayUse.test(samples.get(i))).toArray();
    List<Survey.Sample> own = Arrays.stream(used).mapToObj(samples::get).toList();
    if (!canFit(own)) {
      return IdleState.UNKNOWN;
    }
    // α = (K + λI)⁻¹ y, with targets that weigh rest and imagery alike; W = Σ α x
    long rest = own.stream().filter(Survey.Sample::atRest).count();
    DMatrixRMaj targets = new DMatrixRMaj(used.length, 1);
    Arrays.setAll(
        targets.data, i -> own.get(i).atRest() ? -1.0 / rest : 1.0 / (used.length - rest));
    DMatrixRMaj system = CommonOps_DDRM.extract(kernel, used, used.length, used, used.length, null);
    double penalty = PENALTY * CommonOps_DDRM.trace(system) / used.length;
    IntStream.range(0, used.length).forEach(i -> system.add(i, i, penalty));
    DMatrixRMaj solution = targets.createLike();
    if (!CommonOps_DDRM.solveSPD(system, targets, solution)) {
      return IdleState.UNKNOWN;
    }
    DMatrixRMaj dual = new DMatrixRMaj(samples.size(), 1);
    IntStream.range(0, used.length).forEach(i -> dual.set(used[i], solution.get(i)));
    return asFilters(CommonOps_DDRM.mult(features, dual, null).data);
  }

  private IdleState asFilters(double[] readout) {
    List<DMatrixRMaj> filters = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    for (int view = 0; view < whiteners.length; view++) {
      DMatrixRMaj matrix = whiteners[view].createLike();
      TangentSpace.unpack(readout, view * perView, matrix);
      Eigen eigen = Eigen.of(matrix);
      int[] strongest =
          IntStream.range(0, matrix.numRows)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -Math.abs(eigen.values()[i])))
              .limit(FILTERS_PER_VIEW)
              .mapToInt(Integer::intValue)
              .toArray();
      int[] columns = IntStream.range(0, matrix.numCols).toArray();
      DMatrixRMaj directions =
          CommonOps_DDRM.extract(
              eigen.vectors(), strongest, strongest.length, columns, columns.length, null);
      filters.add(CommonOps_DDRM.mult(directions, whiteners[view], null));
      Arrays.stream(strongest).forEach(i -> weights.add(eigen.values()[i]));
    }
    double[] values = weights.stream().mapToDouble(Double::doubleValue).toArray();
    IdleDetector unbiased = new IdleDetector(new IdleState(filters, values, 0));
    double centre =
        samples.stream()
            .mapToDouble(each -> unbiased.logOdds(each.window()))
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    return new IdleState(filters, values, -centre);
  }

  private void addView(int view) {
    List<DMatrixRMaj> windows =
        samples.stream().map(each -> Spd.shrink(each.window()[view], SHRINKAGE)).toList();
    whiteners[view] = Spd.inverseSqrt(typical(windows));
    List<DMatrixRMaj> logs = Spd.logAll(whiteners[view], windows);
    DMatrixRMaj centre = Spd.arithmeticMean(logs);
    double[] vector = new double[perView];
    for (int i = 0; i < logs.size(); i++) {
      TangentSpace.pack(CommonOps_DDRM.subtract(logs.get(i), centre, null), vector, 0);
      for (int feature = 0; feature < perView; feature++) {
        features.set(view * perView + feature, i, vector[feature]);
      }
    }
  }

  private static boolean canFit(List<Survey.Sample> samples) {
    long rest = samples.stream().filter(Survey.Sample::atRest).count();
    return Math.min(rest, samples.size() - rest) >= FEWEST_WINDOWS;
  }

  /** An arithmetic mean in which no window counts for more than the median's power. */
  private static DMatrixRMaj typical(List<DMatrixRMaj> windows) {
    double[] traces = windows.stream().mapToDouble(CommonOps_DDRM::trace).toArray();
    double median = Arrays.stream(traces).sorted().toArray()[traces.length / 2];
    DMatrixRMaj sum = windows.get(0).createLike();
    for (int i = 0; i < traces.length; i++) {
      CommonOps_DDRM.addEquals(
          sum, Math.min(1, median / traces[i]) / traces.length, windows.get(i));
    }
    return sum;
  }
}
