package org.imagobci.calibration.screen;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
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
  private static final Limit USUAL = new Limit(5, 2);

  /** A blink is a jump in the raw signal, yet leaves the motor rhythms worth learning from. */
  private static final Limit SUSPECT = new Limit(3, 1.5);

  /** An outlier is so many robust deviations above the median distance, and so many times it. */
  private record Limit(double deviations, double ratio) {
    double above(double median, double deviation) {
      return Math.max(ratio * median, median + deviations * deviation);
    }
  }

  private TrialScreen() {}

  /**
   * The outliers among trials that each have a window.
   *
   * @param suspect whether a trial's raw signal held a fault, which lowers the bar
   */
  public static Set<Example> outliers(List<Example> trials, Predicate<Example> suspect) {
    Set<Example> outliers = Collections.newSetFromMap(new IdentityHashMap<>());
    for (List<Example> run :
        trials.stream().collect(Collectors.groupingBy(Example::run)).values()) {
      outliers.addAll(
          run.size() < FEWEST_TO_COMPARE
              ? run.stream().filter(suspect).toList()
              : outliersOfRun(run, suspect));
    }
    return outliers;
  }

  private static List<Example> outliersOfRun(List<Example> run, Predicate<Example> suspect) {
    List<DMatrixRMaj> means =
        run.stream()
            .map(trial -> Spd.arithmeticMean(trial.windows().stream().map(w -> w[0]).toList()))
            .toList();
    int[] clean = IntStream.range(0, run.size()).filter(i -> !suspect.test(run.get(i))).toArray();
    int[] yardstick =
        clean.length < FEWEST_TO_COMPARE ? IntStream.range(0, run.size()).toArray() : clean;
    // The log-Euclidean mean takes one pass, and a loud trial moves it little.
    DMatrixRMaj centre =
        Spd.exp(
            Spd.arithmeticMean(
                Arrays.stream(yardstick).parallel().mapToObj(i -> Spd.log(means.get(i))).toList()));
    double[] distances = means.parallelStream().mapToDouble(c -> Spd.distance(centre, c)).toArray();
    double median = ChannelScreen.median(Arrays.stream(yardstick).mapToDouble(i -> distances[i]));
    double deviation =
        MAD_TO_DEVIATION
            * ChannelScreen.median(
                Arrays.stream(yardstick).mapToDouble(i -> Math.abs(distances[i] - median)));
    return IntStream.range(0, run.size())
        .filter(
            i ->
                !(distances[i]
                    <= (suspect.test(run.get(i)) ? SUSPECT : USUAL).above(median, deviation)))
        .mapToObj(run::get)
        .toList();
  }
}
