package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.screen.ChannelScreen;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.kernel.LogDet;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.format.CovarianceFile;

/** Takes ready-made covariances as trials of one window each. */
final class CovarianceTrials {
  /** For matrices of full rank: no more than keeps rounding from making one singular. */
  private static final double SLIGHT_SHRINKAGE = 1e-6;

  private static final List<String> STANDARD =
      List.of("left", "right", "feet", "tongue", "down", "up");

  /** The layout needs a view, though nothing is filtered. */
  private static final View NOMINAL = new View(new Band(8, 30), 1, 0);

  private CovarianceTrials() {}

  static Trials of(List<String> names, List<CovarianceFile> files, CalibrationOptions options) {
    if (options.search) {
      throw new ImagoException(
          "--search needs recordings; ready-made covariances have one band and window.");
    }
    List<String> markers = files.stream().flatMap(file -> file.labels().stream()).toList();
    TrialRules rules =
        options.codes.isEmpty()
            ? everyLabel(markers, options)
            : CueCodes.rules(options.codes, options.fromSeconds, options.toSeconds);
    Trials.requireEveryClass(
        rules,
        markers.stream()
            .distinct()
            .map(code -> CueCodes.classOf(rules, code))
            .collect(Collectors.toSet()),
        markers);
    ChannelChoice asked = asked(size(names, files), options);
    ChannelChoice channels = asked.without(ChannelScreen.ofCovariances(pick(files, asked)));
    List<List<DMatrixRMaj>> runs = pick(files, channels);
    double shrinkage = mostAreSingular(runs.get(0)) ? SignalTrials.SHRINKAGE : SLIGHT_SHRINKAGE;

    List<Trials.Entry> entries = new ArrayList<>();
    for (int run = 0; run < runs.size(); run++) {
      for (int i = 0; i < runs.get(run).size(); i++) {
        int label = CueCodes.classOf(rules, files.get(run).labels().get(i));
        if (label >= 0) {
          entries.add(entry(Spd.shrink(runs.get(run).get(i), shrinkage), label, run, i + 1));
        }
      }
    }
    Layout layout = new Layout(1, List.of(NOMINAL), shrinkage);
    return new Trials(
        names,
        rules,
        channels,
        layout,
        Trials.screen(entries, Set.of()),
        List.of(),
        warnings(options));
  }

  /** The channels under the names that {@code --montage} gives them, or under their numbers. */
  private static ChannelChoice asked(int size, CalibrationOptions options) {
    List<String> labels = options.reading.montage();
    if (labels.isEmpty()) {
      labels = IntStream.range(0, size).mapToObj(Labels::placeholder).toList();
    } else if (labels.size() != size) {
      throw new ImagoException(
          "--montage names %s channels, and the covariances have %s."
              .formatted(labels.size(), size));
    }
    List<String> wanted =
        options.channels.isEmpty() && labels.contains("-")
            ? labels.stream().filter(label -> !label.equals("-")).toList()
            : options.channels;
    return ChannelChoice.of(labels, wanted, 0);
  }

  private static Trials.Entry entry(DMatrixRMaj covariance, int label, int run, int number) {
    if (!positiveDefinite(covariance)) {
      return new Trials.Entry(
          new Example(label, run, List.of()), number, null, "its matrix is not positive definite");
    }
    DMatrixRMaj[] window = {covariance};
    return new Trials.Entry(
        new Example(label, run, List.<DMatrixRMaj[]>of(window)), number, null, null);
  }

  /** Each distinct label is a class: the standard ones first, under their usual names. */
  private static TrialRules everyLabel(List<String> markers, CalibrationOptions options) {
    Map<String, String> others = new TreeMap<>();
    markers.forEach(marker -> others.putIfAbsent(CueCodes.canonical(marker), marker));
    Map<String, String> codes = new LinkedHashMap<>();
    for (String name : STANDARD) {
      if (others.remove(CueCodes.markerFor(name)) != null) {
        codes.put(CueCodes.markerFor(name), name);
      }
    }
    others.values().forEach(marker -> codes.put(marker, marker));
    return new TrialRules(
        List.copyOf(codes.values()), codes, options.fromSeconds, options.toSeconds);
  }

  private static int size(List<String> names, List<CovarianceFile> files) {
    int size = files.get(0).covariances().get(0).numRows;
    for (int i = 1; i < files.size(); i++) {
      int other = files.get(i).covariances().get(0).numRows;
      if (other != size) {
        throw new ImagoException(
            "%s has %s channels and %s has %s; all files must have the same ones."
                .formatted(names.get(0), size, names.get(i), other));
      }
    }
    return size;
  }

  private static List<List<DMatrixRMaj>> pick(List<CovarianceFile> files, ChannelChoice channels) {
    int[] used = channels.montage().used().stream().mapToInt(Integer::intValue).toArray();
    return files.stream()
        .map(
            file ->
                file.covariances().stream()
                    .map(c -> CommonOps_DDRM.extract(c, used, used.length, used, used.length, null))
                    .toList())
        .toList();
  }

  /** As when they were estimated from fewer samples than channels. */
  private static boolean mostAreSingular(List<DMatrixRMaj> covariances) {
    long regular =
        covariances.stream()
            .filter(c -> positiveDefinite(Spd.shrink(c, -SLIGHT_SHRINKAGE)))
            .count();
    return 2 * regular < covariances.size();
  }

  private static boolean positiveDefinite(DMatrixRMaj matrix) {
    return Double.isFinite(new LogDet(matrix.numRows).of(matrix));
  }

  private static List<String> warnings(CalibrationOptions options) {
    boolean signalOptions =
        options.trialGiven
            || options.windowSeconds != null
            || options.band != null
            || options.rateHz != null;
    return signalOptions
        ? List.of("--trial, --window, --band and --rate have no effect on ready-made covariances.")
        : List.of();
  }
}
