package org.imagobci.calibration.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.TrialRules;
import org.jspecify.annotations.Nullable;

/** Plays one run through a decoder with its cues, and counts what comes out. */
final class Playback {
  private final Run run;
  private final Decoder decoder;
  private final TrialRules rules;
  private final Scoresheet sheet;
  private final double windowSeconds;
  private final List<double[]> inside = new ArrayList<>();
  private int next;
  private @Nullable Trial open;
  private double @Nullable [] latest;
  private double @Nullable [] endsWithTrial;
  private boolean answered;
  private long samples;

  /** Told of each decision. */
  interface Listener {
    void decided(Decision decision, double seconds, long latencyMicros);
  }

  Playback(Run run, Decoder decoder, Scoresheet sheet) {
    this.run = run;
    this.decoder = decoder;
    this.sheet = sheet;
    rules = decoder.model().rules();
    windowSeconds = decoder.model().windowSeconds();
  }

  void play(Listener listener) {
    run.play(
        (frames, offset, count) -> {
          int taken = decoder.push(frames, offset, count);
          samples += taken;
          return taken;
        },
        () -> {
          if (decoder.atWindow()) {
            hop(listener);
          }
        });
    followCues(Double.POSITIVE_INFINITY);
  }

  private void hop(Listener listener) {
    double rateHz = run.recording().rateHz();
    double seconds = samples / rateHz;
    followCues(seconds);
    long start = System.nanoTime();
    Decision decision = decoder.decide();
    boolean fired = decoder.command();
    listener.decided(decision, (samples - 1) / rateHz, (System.nanoTime() - start) / 1000);
    decoder.settle();
    sheet.hop(decision.quality());
    if (run.timeline().atRest(seconds)) {
      sheet.rest(decoder.model().hopSeconds(), fired);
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
      decoder.startTrial(open.label(), seconds - open.cueSeconds());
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
    sheet.lesson(decoder.endTrial());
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
