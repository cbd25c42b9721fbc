package org.imagobci.calibration.safeguard;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Windows;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.command.ThresholdCurve;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.Safeguards;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.core.signal.Montage;

/**
 * Learns what keeps a model safe in use: recentring's start, the potato's limit, the idle state and
 * the thresholds.
 */
public final class SafeguardFit {
  /**
   * Bounds on the windows that are kept of the whole signal: their number, and their values in all.
   */
  private static final int MOST_WINDOWS = 1000;

  private static final long MOST_VALUES = 12_000_000;
  private static final int MOST_WINDOWS_IN_A_MEAN = 240;

  /** Far below the sampling error of a mean of so few windows. */
  private static final double MEAN_TOLERANCE = 0.02;

  private static final double POTATO_DEVIATIONS = 4;
  private static final double LEAST_POTATO_RATIO = 1.3;

  private final List<Run> runs;
  private final Montage montage;
  private final double rateHz;
  private final Layout layout;
  private final TrialRules rules;
  private final List<Survey> surveys;
  private final List<Survey.Sample> samples;
  private final List<Baseline> baselines;

  /**
   * Surveys the runs, which are bound to the montage's used channels. This part needs no
   * classifier.
   */
  public SafeguardFit(List<Run> runs, Montage montage, Layout layout, TrialRules rules) {
    this.runs = runs;
    this.montage = montage;
    this.layout = layout;
    this.rules = rules;
    rateHz = montage.rateHz();
    List<Integer> watched = watchedViews(layout);
    Set<Integer> views = new TreeSet<>(watched);
    IntStream.range(0, Math.min(IdleFit.VIEWS, layout.views().size())).forEach(views::add);
    double hops =
        runs.stream().mapToDouble(run -> run.recording().length() / run.recording().rateHz()).sum()
            * rateHz
            / layout.hopSamples();
    long room =
        Math.min(
            MOST_WINDOWS, MOST_VALUES / ((long) views.size() * montage.size() * montage.size()));
    int strideHops = (int) Math.max(8, Math.ceil(hops / Math.max(40, room)));
    surveys =
        IntStream.range(0, runs.size())
            .parallel()
            .mapToObj(
                run -> {
                  Survey survey =
                      new Survey(runs.get(run), run, rateHz, layout, rules, views, strideHops);
                  runs.get(run).scan(rateHz, layout, survey::visit);
                  return survey;
                })
            .toList();
    samples = surveys.stream().flatMap(survey -> survey.samples().stream()).toList();
    if (samples.isEmpty()) {
      throw new ImagoException(
          "The recording has no clean window: all through it some channel is flat, jumps or has no"
              + " values. Look at it with 'imago inspect', and leave that channel out with"
              + " --channels.");
    }
    baselines = watched.parallelStream().map(view -> baseline(samples, view, rules)).toList();
  }

  /**
   * The safeguards of a model of ready-made covariances, which has no signal to gate and gives no
   * commands.
   */
  public static Safeguards ofCovariances(
      List<DMatrixRMaj> covariances, List<Integer> labels, int classes, double falsePerMinute) {
    DMatrixRMaj mean = Spd.mean(covariances);
    List<DMatrixRMaj> classMeans =
        IntStream.range(0, classes)
            .mapToObj(
                k ->
                    meanOr(
                        mean,
                        IntStream.range(0, labels.size())
                            .filter(i -> labels.get(i) == k)
                            .mapToObj(covariances::get)
                            .toList()))
            .toList();
    return new Safeguards(
        List.of(Baseline.of(0, mean, classMeans)),
        Double.MAX_VALUE,
        IdleState.UNKNOWN,
        ThresholdCurve.unmeasured(),
        ThresholdCurve.unmeasured(),
        falsePerMinute);
  }

  /**
   * Sets the thresholds on held-out folds.
   *
   * @param heldOutBy for every trial of every run, in order, the classifier of the fold that did
   *     not see it, with its scores scaled to probabilities; the same instance for the trials of
   *     one fold, and any for a rejected trial
   */
  public Safeguards finish(List<Classifier> heldOutBy, double falsePerMinute) {
    return finish(heldOutBy, falsePerMinute, own -> IdleState.UNKNOWN);
  }

  /** The same, helped by a readout of imagery that other people give for a person's baselines. */
  public Safeguards finish(
      List<Classifier> heldOutBy,
      double falsePerMinute,
      Function<List<Baseline>, IdleState> borrowedIdle) {
    int[] firstTrial = new int[runs.size()];
    for (int run = 1; run < runs.size(); run++) {
      firstTrial[run] = firstTrial[run - 1] + runs.get(run - 1).trials().size();
    }
    // A run without trials is all rest, and the first fold takes it.
    BiFunction<Integer, Integer, Classifier> classifierOf =
        (run, trial) -> heldOutBy.get(trial < 0 ? 0 : firstTrial[run] + trial);
    Function<Survey.Sample, Classifier> foldOf =
        each -> classifierOf.apply(each.run(), each.trial());
    IdleFit idleFit = new IdleFit(samples);
    Map<Classifier, IdleState> heldOutIdle =
        heldOutBy.stream().distinct().toList().parallelStream()
            .collect(
                Collectors.toMap(
                    fold -> fold, fold -> idleFit.fit(each -> foldOf.apply(each) != fold)));
    IdleBlend blend =
        new IdleBlend(samples, foldOf.andThen(heldOutIdle::get), borrowedIdle.apply(baselines));
    Map<Classifier, Rehearsal.Fold> folds = new HashMap<>();
    heldOutIdle.forEach(
        (fold, idle) -> folds.put(fold, new Rehearsal.Fold(fold, blend.with(idle))));
    IdleState idle = blend.with(idleFit.fit(each -> true));
    double limit = potatoLimit();
    ThresholdCurve none = ThresholdCurve.unmeasured();
    Model draft =
        new Model(
            "rehearsal",
            rules,
            montage,
            layout,
            heldOutBy.get(0).parameters(),
            new Safeguards(baselines, limit, idle, none, none, falsePerMinute),
            new Model.Score(0, 0, 0, false));
    List<List<Rehearsal.Hop>> rehearsed =
        IntStream.range(0, runs.size())
            .parallel()
            .mapToObj(
                run ->
                    Rehearsal.of(
                        runs.get(run),
                        draft,
                        trial -> Objects.requireNonNull(folds.get(classifierOf.apply(run, trial)))))
            .toList();
    ThresholdFit thresholds = new ThresholdFit(rehearsed, rules, draft.hopSeconds());
    return new Safeguards(
        baselines, limit, idle, thresholds.cued(), thresholds.selfPaced(), falsePerMinute);
  }

  /**
   * A robust z-score of the log divergence, so that the calibration's own artifacts do not widen
   * it.
   */
  private double potatoLimit() {
    double[] logs =
        surveys.stream()
            .flatMap(survey -> survey.divergences().stream())
            .filter(each -> each > 0)
            .mapToDouble(Math::log)
            .sorted()
            .toArray();
    if (logs.length == 0) {
      return Double.MAX_VALUE;
    }
    double median = logs[logs.length / 2];
    double deviation =
        1.4826
            * Arrays.stream(logs)
                .map(each -> Math.abs(each - median))
                .sorted()
                .toArray()[logs.length / 2];
    return Math.exp(median) * Math.max(LEAST_POTATO_RATIO, Math.exp(POTATO_DEVIATIONS * deviation));
  }

  /** The first view of each band. */
  private static List<Integer> watchedViews(Layout layout) {
    List<Band> bandOfView = layout.views().stream().map(View::band).toList();
    return layout.bands().stream().map(bandOfView::indexOf).toList();
  }

  private static Baseline baseline(List<Survey.Sample> samples, int view, TrialRules rules) {
    DMatrixRMaj mean = Spd.mean(windows(samples.stream(), view), MEAN_TOLERANCE);
    return Baseline.of(
        view,
        mean,
        IntStream.range(0, rules.classes().size())
            .mapToObj(
                k ->
                    meanOr(mean, windows(samples.stream().filter(each -> each.label() == k), view)))
            .toList());
  }

  private static List<DMatrixRMaj> windows(Stream<Survey.Sample> samples, int view) {
    return Windows.spread(
        samples.map(each -> each.window()[view]).toList(), MOST_WINDOWS_IN_A_MEAN);
  }

  private static DMatrixRMaj meanOr(DMatrixRMaj fallback, List<DMatrixRMaj> covariances) {
    return covariances.isEmpty() ? fallback : Spd.mean(covariances, MEAN_TOLERANCE);
  }
}
