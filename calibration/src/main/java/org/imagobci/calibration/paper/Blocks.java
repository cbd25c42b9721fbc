package org.imagobci.calibration.paper;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.calibration.trial.Windows;
import org.imagobci.core.ImagoException;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;

/** Cuts trials into covariances of a quarter of a second, which add up to any longer span. */
final class Blocks {
  static final double SECONDS = 0.25;

  private static final double SHRINKAGE = 1e-3;

  private Blocks() {}

  /** How many whole blocks the median trial lasts. */
  static int inUsualTrial(List<Run> runs) {
    double[] seconds =
        runs.stream()
            .flatMap(run -> run.trials().stream())
            .mapToDouble(trial -> trial.endSeconds() - trial.cueSeconds())
            .sorted()
            .toArray();
    return seconds.length == 0 ? 0 : (int) (seconds[seconds.length / 2] / SECONDS + 1e-6);
  }

  /**
   * Each trial's blocks {@code from} up to {@code to}, counted from its cue, as its windows. A
   * trial that ends sooner repeats its last block.
   */
  static TrainingSet cut(
      List<Run> runs, int classes, List<Band> bands, double rateHz, int from, int to) {
    int hops = Layout.hopsIn(SECONDS, rateHz);
    List<View> views = bands.stream().map(band -> new View(band, hops, 0)).toList();
    Layout layout = new Layout(Layout.hopSamplesAt(rateHz), views, SHRINKAGE);
    List<Example> trials =
        IntStream.range(0, runs.size())
            .parallel()
            .mapToObj(run -> cutRun(runs.get(run), run, layout, rateHz, from, to))
            .flatMap(List::stream)
            .toList();
    if (trials.stream().map(Example::label).distinct().count() < classes) {
      throw new ImagoException("The search needs whole trials of every class. Leave out --search.");
    }
    return new TrainingSet(classes, views, trials, List.of());
  }

  private static List<Example> cutRun(
      Run run, int index, Layout layout, double rateHz, int from, int to) {
    double hopSeconds = layout.hopSamples() / rateHz;
    List<Trial> trials = run.trials().stream().filter(trial -> !trial.rejected()).toList();
    List<List<Long>> ends = trials.stream().map(t -> lastHops(t, hopSeconds, from, to)).toList();
    Set<Long> wanted = ends.stream().flatMap(List::stream).collect(Collectors.toSet());
    Map<Long, DMatrixRMaj[]> kept = new HashMap<>();
    run.scan(
        rateHz,
        layout,
        frontEnd -> {
          if (wanted.contains(frontEnd.hops())) {
            kept.put(frontEnd.hops(), Windows.copy(frontEnd.window()));
          }
        });
    List<Example> examples = new ArrayList<>();
    for (int i = 0; i < trials.size(); i++) {
      List<DMatrixRMaj[]> blocks =
          ends.get(i).stream().map(kept::get).filter(Objects::nonNull).toList();
      if (blocks.size() == to - from) {
        examples.add(new Example(trials.get(i).label(), index, blocks));
      }
    }
    return examples;
  }

  /** The hop that ends each block. */
  private static List<Long> lastHops(Trial trial, double hopSeconds, int from, int to) {
    long last = (long) (trial.endSeconds() / hopSeconds);
    return IntStream.rangeClosed(from + 1, to)
        .mapToObj(block -> Math.round((trial.cueSeconds() + block * SECONDS) / hopSeconds))
        .map(hop -> Math.min(hop, last))
        .toList();
  }
}
