package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import org.imagobci.calibration.paper.BandSearch;
import org.imagobci.calibration.score.Confusion;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Timeline;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.io.recording.Event;

/**
 * A person's band and trial span, and the score of searching for them. Each fold searches again
 * without its own trials, so the score has not seen the choice.
 *
 * @param trials cut as the search on all of them says
 */
record Search(Trials trials, Confusion confusion, Map<String, String> choices) {
  static Search of(CalibrationRuns session, CalibrationOptions options, Progress progress) {
    progress.at("Searching for the band and span", 0);
    BandSearch.Result found = search(session, trial -> true, options);
    Trials trials = cut(session, found, options);
    Validation validation = new Validation(trials, options);
    Confusion confusion = new Confusion(session.rules().classes().size());
    for (int fold = 0; fold < validation.folds(); fold++) {
      progress.at("Searching for the band and span", (fold + 1.0) / (validation.folds() + 1));
      int hidden = fold;
      Trials own =
          cut(
              session,
              search(session, trial -> !validation.holdsOut(hidden, trial), options),
              options);
      own.requireEnough();
      validation.score(fold, own, validation.fitWithout(fold, own).classifier(), confusion);
    }
    Map<String, String> choices = new LinkedHashMap<>();
    choices.put(
        "band",
        String.format(Locale.ROOT, "%.1f to %.1f Hz", found.band().lowHz(), found.band().highHz()));
    choices.put(
        "trial",
        String.format(
            Locale.ROOT, "%.2f to %.2f s after the cue", found.startSeconds(), found.endSeconds()));
    return new Search(trials, confusion, choices);
  }

  private static Trials cut(
      CalibrationRuns session, BandSearch.Result found, CalibrationOptions options) {
    return SignalTrials.of(
        session.withSpan(found.startSeconds(), found.endSeconds()), found.band(), options);
  }

  /**
   * @param visible by a trial's position among all trials of all runs
   */
  private static BandSearch.Result search(
      CalibrationRuns session, IntPredicate visible, CalibrationOptions options) {
    List<String> classes = session.rules().classes();
    List<Run> runs = new ArrayList<>();
    int position = 0;
    for (Run run : session.runs()) {
      List<Event> cues = new ArrayList<>();
      for (Trial trial : run.trials()) {
        if (visible.test(position++) && !trial.rejected()) {
          cues.add(
              new Event(
                  trial.cueSeconds(),
                  trial.endSeconds() - trial.cueSeconds(),
                  codeOf(session, trial)));
        }
      }
      if (!cues.isEmpty()) {
        double seconds = run.recording().length() / run.recording().rateHz();
        runs.add(
            new Run(run.recording(), run.input(), new Timeline(cues, session.rules(), seconds)));
      }
    }
    return BandSearch.search(runs, classes.size(), options.seed);
  }

  private static String codeOf(CalibrationRuns session, Trial trial) {
    return Trials.codesOf(session.rules(), trial.label()).get(0);
  }
}
