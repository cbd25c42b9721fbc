package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.math3.stat.StatUtils;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Sampling;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Windows;
import org.imagobci.core.ImagoException;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.filter.Band;
import org.jspecify.annotations.Nullable;

/** Cuts a session into the windows that its decoder looks at. */
final class SignalTrials {
  /** Enough to keep a short window of many channels invertible, and too little to hide a source. */
  static final double SHRINKAGE = 1e-3;

  private static final int MOST_WINDOWS_PER_TRIAL = 11;
  private static final int MOST_WINDOWS_BETWEEN = 96;

  /** Long recordings keep fewer windows of each trial, so that all of them fit in 240 MB. */
  private static final long MOST_VALUES = 30_000_000;

  /** With a raw fault in more trials than this, the gate will often be shut in use. */
  private static final double MOST_UNCLEAN_SHARE = 0.5;

  private SignalTrials() {}

  static Trials of(CalibrationRuns session, @Nullable Band band, CalibrationOptions options) {
    double rateHz = session.montage().rateHz();
    double trialSeconds = usualTrialSeconds(session);
    Sampling sampling = new Sampling(rateHz, band, options.windowSeconds, trialSeconds);
    Layout layout =
        new Layout(
            Layout.hopSamplesAt(rateHz),
            Decoders.named(options.decoder).views(sampling),
            SHRINKAGE);
    requireBandsBelowNyquist(session, layout);

    long channels = session.montage().size();
    long room = MOST_VALUES / (layout.views().size() * channels * channels);
    int count = session.runs().stream().mapToInt(run -> run.trials().size()).sum();
    Windows windows =
        Windows.of(
            session.runs(),
            rateHz,
            layout,
            session.rules(),
            (int) Math.max(1, Math.min(MOST_WINDOWS_PER_TRIAL, room / count)),
            (int) Math.min(MOST_WINDOWS_BETWEEN, room / 4));

    List<String> warnings = new ArrayList<>(session.warnings());
    double hopSeconds = layout.hopSamples() / rateHz;
    if ((layout.spanHops() - 1) * hopSeconds > trialSeconds) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The window of %.2f s is longer than the usual trial's %.2f s, so it reaches back"
                  + " before the imagery.",
              layout.spanHops() * hopSeconds,
              trialSeconds));
    }
    long unclean = windows.trials().stream().filter(cut -> !cut.clean()).count();
    if (unclean > MOST_UNCLEAN_SHARE * count) {
      warnings.add(
          "%s of %s trials hold a jump, a flat stretch or lost samples. No command fires on such signal; check the electrodes."
              .formatted(unclean, count));
    }
    return new Trials(
        session.names(),
        session.rules(),
        session.channels(),
        layout,
        entries(windows, session.rules()),
        windows.between(),
        warnings);
  }

  private static List<Trials.Entry> entries(Windows windows, TrialRules rules) {
    List<Trials.Entry> entries = new ArrayList<>();
    Set<Example> suspects = new HashSet<>();
    int run = -1;
    int number = 0;
    for (Windows.Cut cut : windows.trials()) {
      number = cut.run() == run ? number + 1 : 1;
      run = cut.run();
      Example example = new Example(cut.trial().label(), run, cut.windows());
      entries.add(new Trials.Entry(example, number, cut.trial().cueSeconds(), fault(cut, rules)));
      if (!cut.clean()) {
        suspects.add(example);
      }
    }
    return Trials.screen(entries, suspects);
  }

  private static @Nullable String fault(Windows.Cut cut, TrialRules rules) {
    if (cut.windows().isEmpty()) {
      return "it ends before the first whole window";
    }
    if (cut.trial().endSeconds() <= cut.trial().cueSeconds() + rules.fromSeconds()) {
      return "it ends before the trial span begins";
    }
    return cut.trial().rejected() ? "marked as rejected in the file" : null;
  }

  private static double usualTrialSeconds(CalibrationRuns session) {
    TrialRules rules = session.rules();
    double[] spans =
        session.runs().stream()
            .flatMap(run -> run.trials().stream())
            .mapToDouble(
                trial -> trial.lastSeconds(rules) - trial.cueSeconds() - rules.fromSeconds())
            .toArray();
    return Math.max(0, StatUtils.percentile(spans, 50));
  }

  private static void requireBandsBelowNyquist(CalibrationRuns session, Layout layout) {
    double lowestRateHz = session.montage().rateHz();
    for (Run run : session.runs()) {
      lowestRateHz = Math.min(lowestRateHz, run.recording().rateHz());
    }
    double highestHz = layout.bands().stream().mapToDouble(Band::highHz).max().orElseThrow();
    if (2 * highestHz >= lowestRateHz) {
      throw new ImagoException(
          String.format(
              Locale.ROOT,
              "A band that reaches %.0f Hz needs a rate above %.0f Hz; found %.0f Hz. Choose a"
                  + " lower --band or a higher rate.",
              highestHz,
              2 * highestHz,
              lowestRateHz));
    }
  }
}
