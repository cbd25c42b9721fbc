package org.imagobci.calibration.trial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.decode.TrialRules;

/**
 * The windows that calibration learns from, cut by the live front end.
 *
 * @param trials one for every trial of every run, in order
 * @param between windows at rest, clear of every trial
 */
public record Windows(List<Cut> trials, List<DMatrixRMaj[]> between) {
  /**
   * One trial's windows.
   *
   * @param windows spread evenly over the trial; the one that ends with it if it is too short; none
   *     if it precedes the first window
   * @param clean whether the raw signal was free of jumps, flat channels and missing values in all
   *     of them
   */
  public record Cut(int run, Trial trial, List<DMatrixRMaj[]> windows, boolean clean) {}

  /**
   * Cuts the runs side by side.
   *
   * @param perTrial the most windows to keep of a trial
   * @param mostBetween the most windows at rest to keep in all
   */
  public static Windows of(
      List<Run> runs,
      double rateHz,
      Layout layout,
      TrialRules rules,
      int perTrial,
      int mostBetween) {
    List<Windows> each =
        IntStream.range(0, runs.size())
            .parallel()
            .mapToObj(
                run ->
                    new Cutter(runs.get(run), rateHz, layout, rules)
                        .cut(run, perTrial, mostBetween / runs.size()))
            .toList();
    return new Windows(
        each.stream().flatMap(run -> run.trials.stream()).toList(),
        each.stream().flatMap(run -> run.between.stream()).toList());
  }

  /** A deep copy, for keeping a window that the front end will reuse. */
  public static DMatrixRMaj[] copy(DMatrixRMaj[] window) {
    return Arrays.stream(window).map(DMatrixRMaj::copy).toArray(DMatrixRMaj[]::new);
  }

  /** At most {@code count} of the items, evenly spread from the first to the last. */
  public static <T> List<T> spread(List<T> items, int count) {
    if (items.size() <= count) {
      return items;
    }
    double step = (items.size() - 1.0) / Math.max(1, count - 1);
    return IntStream.range(0, count)
        .mapToObj(i -> items.get(count == 1 ? items.size() / 2 : (int) Math.round(i * step)))
        .toList();
  }
}
