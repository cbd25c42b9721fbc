package org.imagobci.calibration.screen;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.trial.Run;

/**
 * Finds the channels that a model must not read: dead ones, wild ones, and those that are a mix of
 * others, as one channel is after an average reference. It never looks at a label.
 */
public final class ChannelScreen {
  /** Amplitudes, as multiples of the median channel's. */
  private static final double FLAT_RATIO = 0.01;

  private static final double WILD_RATIO = 6;

  /** A real electrode has more of its power to itself than this, even on a dense cap. */
  private static final double LEAST_OWN_SHARE = 1e-4;

  private ChannelScreen() {}

  /** Why each bad channel is bad, by its position among those that the runs are bound to. */
  public static SortedMap<Integer, String> ofRuns(List<Run> runs) {
    List<RunSurvey> surveys =
        runs.parallelStream().map(run -> RunSurvey.of(run, runs.size())).toList();
    SortedMap<Integer, String> bad = new TreeMap<>();
    surveys.forEach(survey -> survey.faults().forEach(bad::putIfAbsent));
    addFrom(surveys.stream().map(RunSurvey::covariances).toList(), bad);
    return bad;
  }

  /** The same for ready-made covariances, given run by run. */
  public static SortedMap<Integer, String> ofCovariances(List<List<DMatrixRMaj>> runs) {
    SortedMap<Integer, String> bad = new TreeMap<>();
    addFrom(runs, bad);
    return bad;
  }

  private static void addFrom(List<List<DMatrixRMaj>> runs, Map<Integer, String> bad) {
    runs.stream().filter(run -> !run.isEmpty()).forEach(run -> addFlatAndWild(run, bad));
    List<DMatrixRMaj> all = runs.stream().flatMap(List::stream).toList();
    if (!all.isEmpty()) {
      addDependent(all, bad);
    }
  }

  private static void addFlatAndWild(List<DMatrixRMaj> run, Map<Integer, String> bad) {
    double[] amplitudes =
        IntStream.range(0, run.get(0).numRows)
            .mapToDouble(i -> Math.sqrt(median(run.stream().mapToDouble(c -> c.get(i, i)))))
            .toArray();
    double usual =
        median(
            IntStream.range(0, amplitudes.length)
                .filter(i -> amplitudes[i] > 0 && !bad.containsKey(i))
                .mapToDouble(i -> amplitudes[i]));
    for (int i = 0; i < amplitudes.length; i++) {
      if (!(amplitudes[i] > FLAT_RATIO * usual)) {
        bad.putIfAbsent(i, "flat");
      } else if (amplitudes[i] > WILD_RATIO * usual) {
        bad.putIfAbsent(i, "noisy, " + Math.round(amplitudes[i] / usual) + " times the usual size");
      }
    }
  }

  /**
   * Gaussian elimination in channel order leaves, as each pivot, the power that is a channel's own.
   */
  private static void addDependent(List<DMatrixRMaj> covariances, Map<Integer, String> bad) {
    int[] good =
        IntStream.range(0, covariances.get(0).numRows).filter(i -> !bad.containsKey(i)).toArray();
    int size = good.length;
    DMatrixRMaj mean = new DMatrixRMaj(size, size);
    for (DMatrixRMaj covariance : covariances) {
      // At unit trace, one artifact on all channels cannot make them look alike.
      double trace = Arrays.stream(good).mapToDouble(i -> covariance.get(i, i)).sum();
      if (trace > 0) {
        DMatrixRMaj part = CommonOps_DDRM.extract(covariance, good, size, good, size, null);
        CommonOps_DDRM.addEquals(mean, 1 / trace, part);
      }
    }
    DMatrixRMaj rest = mean.copy();
    for (int pivot = 0; pivot < size; pivot++) {
      if (!(Math.abs(rest.get(pivot, pivot)) > LEAST_OWN_SHARE * mean.get(pivot, pivot))) {
        bad.put(good[pivot], "a copy or a mix of other channels, as after an average reference");
        continue;
      }
      for (int i = pivot + 1; i < size; i++) {
        double factor = rest.get(i, pivot) / rest.get(pivot, pivot);
        for (int j = pivot + 1; j < size; j++) {
          rest.add(i, j, -factor * rest.get(pivot, j));
        }
      }
    }
  }

  /** NaN of no values. */
  static double median(DoubleStream values) {
    return StatUtils.percentile(values.toArray(), 50);
  }
}
