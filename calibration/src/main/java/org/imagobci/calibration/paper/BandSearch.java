package org.imagobci.calibration.paper;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.calibration.trial.Run;
import org.imagobci.core.ImagoException;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.geometry.TangentSpace;

/**
 * The DPLM paper's search for a person's band and span after the cue. It scores four bands and
 * every span of 1 s or more on a grid of 0.25 s, from 1 to 4 s after the cue, by 10-fold MDM in the
 * tangent space, and takes the mean of the ten best.
 */
public final class BandSearch {
  /**
   * A band, and a span in seconds after the cue.
   *
   * @param accuracy cross-validated, but the best of many, so not an estimate of future accuracy
   */
  public record Result(Band band, double startSeconds, double endSeconds, double accuracy) {}

  private static final List<Band> BANDS =
      List.of(new Band(8, 30), new Band(8, 35), new Band(5, 30), new Band(5, 35));
  private static final int FIRST_BLOCK = 4;
  private static final int LAST_BLOCK = 16;
  private static final int SHORTEST_BLOCKS = 4;
  private static final int FOLDS = 10;
  private static final int BEST = 10;

  private BandSearch() {}

  /** Searches on every trial of the runs that the recording itself does not reject. */
  public static Result search(List<Run> runs, int classes, long seed) {
    double rateHz = runs.stream().mapToDouble(run -> run.input().rateHz()).min().orElseThrow();
    List<Band> bands = BANDS.stream().filter(band -> band.highHz() < rateHz / 2).toList();
    int end = Math.min(LAST_BLOCK, Blocks.inUsualTrial(runs));
    if (bands.isEmpty() || end < SHORTEST_BLOCKS) {
      throw new ImagoException(
          "The search needs trials of at least 1 s and a rate above 60 Hz. Leave out --search.");
    }
    int start = Math.min(FIRST_BLOCK, end - SHORTEST_BLOCKS);
    TrainingSet blocks = Blocks.cut(runs, classes, bands, rateHz, start, end);
    TrialLabels labels = TrialLabels.of(blocks, FOLDS, seed);
    List<Result> best =
        IntStream.range(0, bands.size())
            .parallel()
            .mapToObj(view -> scoreSpans(blocks, view, start, labels))
            .flatMap(List::stream)
            .sorted(Comparator.comparingDouble(result -> -result.accuracy))
            .limit(BEST)
            .toList();
    return new Result(
        new Band(mean(best, r -> r.band.lowHz()), mean(best, r -> r.band.highHz())),
        mean(best, Result::startSeconds),
        mean(best, Result::endSeconds),
        mean(best, Result::accuracy));
  }

  /** Every span of one band, longest first, since a longer span should win a tie. */
  private static List<Result> scoreSpans(
      TrainingSet blocks, int view, int start, TrialLabels labels) {
    List<Example> trials = blocks.trials();
    int count = trials.get(0).windows().size();
    DMatrixRMaj whitener =
        Spd.inverseSqrt(Spd.mean(spans(trials, view, 0, count), Samples.CENTRE_TOLERANCE));
    double[][] vectors = new double[trials.size()][TangentSpace.size(whitener.numRows)];
    List<Result> results = new ArrayList<>();
    for (int length = count; length >= SHORTEST_BLOCKS; length--) {
      for (int from = 0; from + length <= count; from++) {
        List<DMatrixRMaj> logs = Spd.logAll(whitener, spans(trials, view, from, from + length));
        for (int i = 0; i < vectors.length; i++) {
          TangentSpace.pack(logs.get(i), vectors[i], 0);
        }
        results.add(
            new Result(
                blocks.views().get(view).band(),
                (start + from) * Blocks.SECONDS,
                (start + from + length) * Blocks.SECONDS,
                labels.accuracy(split -> Rows.nearestMean(vectors, labels, split.training()))));
      }
    }
    return results;
  }

  /** Each trial's covariance over a span, which is the mean of its blocks'. */
  private static List<DMatrixRMaj> spans(List<Example> trials, int view, int from, int to) {
    return trials.stream()
        .map(trial -> trial.windows().subList(from, to).stream().map(block -> block[view]).toList())
        .map(Spd::arithmeticMean)
        .toList();
  }

  private static double mean(List<Result> results, ToDoubleFunction<Result> value) {
    return results.stream().mapToDouble(value).sum() / results.size();
  }
}
