package org.imagobci.calibration.prior;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.model.PriorFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Eigen;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.geometry.TangentSpace;
import org.imagobci.core.recenter.Baseline;

/** Other people's statistics, and the readouts that they give for any cap. It never changes. */
public final class Prior {
  /** The broad band, then mu, low beta and high beta. */
  public static final List<Band> BANDS =
      List.of(new Band(8, 30), new Band(8, 13), new Band(13, 20), new Band(20, 30));

  /** The classes that a prior can know. */
  public static final List<String> CLASSES = List.of("left", "right", "rest");

  /** Of nobody. */
  public static final Prior NONE = of(new PriorFile("", List.of()));

  /** A regression on ±1 estimates 2p − 1, which is about half the log odds. */
  static final double LOG_ODDS = 2;

  private static final Prior BUILT_IN = new Prior(() -> Bundled.FILE);

  /** Read when first needed. */
  private static final class Bundled {
    static final PriorFile FILE = PriorFile.bundled();
  }

  private final Supplier<PriorFile> statistics;

  private Prior(Supplier<PriorFile> statistics) {
    this.statistics = statistics;
  }

  public static Prior of(PriorFile statistics) {
    return new Prior(() -> statistics);
  }

  /** From PhysioNet's volunteers. */
  public static Prior builtIn() {
    return BUILT_IN;
  }

  public static Prior read(Path file) {
    return of(PriorFile.read(file));
  }

  public PriorFile statistics() {
    return statistics.get();
  }

  /** Their IDs. */
  public List<String> people() {
    return statistics().people().stream().map(PriorFile.Member::id).toList();
  }

  /** The prior to test on one of its own people. */
  public Prior without(String id) {
    if (!people().contains(id)) {
      throw new ImagoException(
          "The prior has no person '%s'. Its people are %s."
              .formatted(id, String.join(", ", people())));
    }
    return of(
        new PriorFile(
            statistics().credit(),
            statistics().people().stream().filter(each -> !each.id().equals(id)).toList()));
  }

  /**
   * The readout that tells these classes apart; empty unless they are two of {@link #CLASSES} and
   * the labels name electrodes over both hand areas.
   */
  public Optional<PriorReadout> readout(
      List<String> labels, List<String> classes, List<View> views) {
    List<Integer> chosen = MotorElectrodes.choose(labels);
    if (chosen.isEmpty() || classes.size() != 2 || !CLASSES.containsAll(classes)) {
      return Optional.empty();
    }
    Contrasts contrasts =
        new Contrasts(MotorElectrodes.names(labels, chosen), bands(views))
            .add(statistics().people(), classes.get(0), classes.get(1));
    return contrasts.known() ? Optional.of(new PriorReadout(chosen, contrasts)) : Optional.empty();
  }

  /**
   * The readout that tells imagery of any cued hand from rest, or {@link IdleState#UNKNOWN} where
   * the prior has none. Its filters are the eigenvectors of the tangent readout's matrix, and its
   * weights the eigenvalues. Its log odds are good up to a constant, so measure them against rest.
   *
   * @param labels of the channels that a model reads
   * @param baselines that model's, one for each band of its layout
   */
  public IdleState effort(
      List<String> labels, TrialRules rules, Layout layout, List<Baseline> baselines) {
    List<Integer> chosen = MotorElectrodes.choose(labels);
    if (chosen.isEmpty() || !CLASSES.containsAll(rules.classes())) {
      return IdleState.UNKNOWN;
    }
    List<Band> bands = bands(layout.views()).stream().limit(BANDS.size()).toList();
    Contrasts contrasts = new Contrasts(MotorElectrodes.names(labels, chosen), bands);
    rules.classes().stream()
        .filter(name -> !name.equals("rest"))
        .forEach(hand -> contrasts.add(statistics().people(), "rest", hand));
    if (!contrasts.known()) {
      return IdleState.UNKNOWN;
    }
    double[] readout = contrasts.weights();
    int size = chosen.size();
    DMatrixRMaj selection = selection(chosen, labels.size());
    List<DMatrixRMaj> filters = new ArrayList<>();
    double[] weights = new double[bands.size() * size];
    for (int view = 0; view < bands.size(); view++) {
      DMatrixRMaj matrix = new DMatrixRMaj(size, size);
      TangentSpace.unpack(readout, view * TangentSpace.size(size), matrix);
      Eigen eigen = Eigen.of(matrix);
      DMatrixRMaj mean = baselines.get(layout.bands().indexOf(bands.get(view))).mean();
      DMatrixRMaj whitener =
          CommonOps_DDRM.mult(Spd.inverseSqrt(Spd.congruence(selection, mean)), selection, null);
      filters.add(CommonOps_DDRM.mult(eigen.vectors(), whitener, null));
      System.arraycopy(eigen.values(), 0, weights, view * size, size);
    }
    return new IdleState(filters, Arrays.stream(weights).map(w -> LOG_ODDS * w).toArray(), 0);
  }

  /** The matrix that picks these channels out of so many. */
  public static DMatrixRMaj selection(List<Integer> chosen, int channels) {
    DMatrixRMaj selection = new DMatrixRMaj(chosen.size(), channels);
    for (int row = 0; row < chosen.size(); row++) {
      selection.set(row, chosen.get(row), 1);
    }
    return selection;
  }

  private static List<Band> bands(List<View> views) {
    return views.stream().map(View::band).toList();
  }
}
