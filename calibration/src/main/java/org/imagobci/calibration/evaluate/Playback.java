package org.imagobci.calibration.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.RunPlayer;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.jspecify.annotations.Nullable;

/** Counts what a decoder makes of one run's trials and of the rest between them. */
final class Playback implements RunPlayer.Listener {
  private final Run run;
  private final RunPlayer.Listener observer;
  private final double hopSeconds;
  private final TrialRules rules;
  private final Scoresheet sheet;
  private final double windowSeconds;
  private final List<double[]> inside = new ArrayList<>();
  private int next;
  private @Nullable Trial open;
  private double @Nullable [] latest;
  private double @Nullable [] endsWithTrial;
  private boolean answered;
  private double lastSeconds;

  /** Passes each decision on to the observer. */
  Playback(Run run, Model model, Scoresheet sheet, RunPlayer.Listener observer) {
    this.run = run;
    this.sheet = sheet;
    this.observer = observer;
    rules = model.rules();
    windowSeconds = model.windowSeconds();
    hopSeconds = model.hopSeconds();
  }

  /** Scores the trials that the run's end left open. */
  void finish() {
    followCues(Double.POSITIVE_INFINITY);
  }

  @Override
  public void trialEnded(Lesson lesson) {
    sheet.lesson(lesson);
    if (open != null) {
      // The decoder's trial can end before the file's, and a later command answers nothing.
      answer(open, -1, Math.min(open.endSeconds(), lastSeconds));
    }
  }

  @Override
  public void decided(Decision decision, double seconds, long latencyMicros) {
    observer.decided(decision, seconds, latencyMicros);
    followCues(seconds);
    lastSeconds = seconds;
    boolean fired = decision.command() >= 0;
    sheet.hop(decision.quality());
    if (run.timeline().atRest(seconds) || (open != null && open.label() == rules.restClass())) {
      sheet.rest(hopSeconds, fired);
    }
    latest =
        IntStream.range(0, rules.classes().size()).mapToDouble(decision::probability).toArray();
    if (open != null) {
      if (open.holds(rules, seconds, windowSeconds)) {
        inside.add(latest);
      }
      if (seconds <= open.lastSeconds(rules)) {
        endsWithTrial = latest;
      }
      if (fired) {
        answer(open, decision.command(), seconds);
      }
    }
  }

  /** Ends and starts the trials whose time came before this window's end. */
  private void followCues(double seconds) {
    while (true) {
      if (open != null && seconds > open.endSeconds() + 1e-6) {
        close(open);
      }
      if (open != null
          || next == run.trials().size()
          || run.trials().get(next).cueSeconds() >= seconds) {
        return;
      }
      open = run.trials().get(next++);
      endsWithTrial = latest;
      answered = false;
    }
  }

  private void close(Trial trial) {
    if (inside.isEmpty() && endsWithTrial != null) {
      inside.add(endsWithTrial);
    }
    sheet.trial(trial.label(), inside);
    answer(trial, -1, trial.endSeconds());
    inside.clear();
    open = null;
  }

  private void answer(Trial trial, int command, double seconds) {
    if (!answered && trial.label() != rules.restClass()) {
      sheet.command(trial.label(), command, seconds - trial.cueSeconds());
    }
    answered = true;
  }
}
