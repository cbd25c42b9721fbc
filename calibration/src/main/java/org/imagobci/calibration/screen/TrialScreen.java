package org.imagobci.calibration.screen;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.Example;
import org.imagobci.core.geometry.Spd;

/**
 * Finds trials whose covariance lies far from the rest of their run, as after a clenched jaw or a
 * pulled lead. It never looks at a label, so it cannot flatter a score.
 */
public final class TrialScreen {
  private static final int FEWEST_TO_COMPARE = 6;
  private static final double MAD_TO_DEVIATION = 1.4826;

  /**
   * An outlier's distance is this many robust deviations above the median, and this many times it.
   */
  private static final double DEVIATIONS = 5;

  private static final double LEAST_RATIO = 2;

  private TrialScreen() {}

  /** The outliers among trials that each have a window. */
  public static Set<Example> outliers(List<Example> trials) {
    Set<Example> outliers = Collections.newSetFromMap(new IdentityHashMap<>());
    trials.stream().collect(Collectors.groupingBy(Example::run)).values().stream()
        .filter(run -> run.size() >= FEWEST_TO_COMPARE)
        .forEach(run -> outliers.addAll(outliersOfRun(run)));
    return outliers;
  }

  private static List<Example> outliersOfRun(List<Example> run) {
    List<DMatrixRMaj> means =
        run.stream()
            .map(trial -> Spd.arithmeticMean(trial.windows().stream().map(w -> w[0]).toList()))
            .toList();
    // The log-Euclidean mean takes one pass, and a loud trial moves it little.
    DMatrixRMaj centre = Spd.exp(Spd.arithmeticMean(means.parallelStream().map(Spd::log).toList()));
    double[] distances = means.parallelStream().mapToDouble(c -> Spd.distance(centre, c)).toArray();
    double median = ChannelScreen.median(Arrays.stream(distances));
    double deviation =
        MAD_TO_DEVIATION
            * ChannelScreen.median(Arrays.stream(distances).map(d -> Math.abs(d - median)));
    double limit = Math.max(LEAST_RATIO * median, median + DEVIATIONS * deviation);
    return IntStream.range(0, run.size())
        .filter(i -> distances[i] > limit)
        .mapToObj(run::get)
        .toList();
  }
}
