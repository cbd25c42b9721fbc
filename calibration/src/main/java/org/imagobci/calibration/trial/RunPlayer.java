package org.imagobci.calibration.trial;

import java.util.List;
import org.imagobci.core.adapt.Lesson;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.recording.Event;
import org.imagobci.io.replay.Replay;

/**
 * Plays a run through a decoder as a station would decode its replay: the same markers, through the
 * same tracker, in the same order.
 */
public final class RunPlayer {
  /** Told of what the decoder does. Times are where a window ends, from the run's start. */
  public interface Listener {
    default void beforeDecision(double seconds) {}

    void decided(Decision decision, double seconds, long latencyMicros);

    default void trialEnded(Lesson lesson) {}
  }

  /** A marker on the sample after a window's last is still to come. */
  public static final double ROUNDING_SECONDS = 1e-7;

  private final Run run;
  private final Decoder decoder;
  private final Listener listener;
  private final CueTracker tracker;
  private final List<Event> markers;
  private final CueTracker.Listener trials = new DecoderCues();
  private int nextMarker;
  private long samples;

  private RunPlayer(Run run, TrialRules cues, Decoder decoder, Listener listener) {
    this.run = run;
    this.decoder = decoder;
    this.listener = listener;
    tracker = new CueTracker(cues);
    markers = Replay.markers(run.recording());
  }

  /** Plays the run as a new stream, with the cue codes of these rules. */
  public static void play(Run run, TrialRules cues, Decoder decoder, Listener listener) {
    decoder.restart(run.input());
    RunPlayer player = new RunPlayer(run, cues, decoder, listener);
    run.play(player::push, player::afterPush);
    player.tracker.advance(Double.POSITIVE_INFINITY, player.trials);
  }

  private int push(double[] frames, int offset, int count) {
    int taken = decoder.push(frames, offset, count);
    samples += taken;
    return taken;
  }

  private void afterPush() {
    if (!decoder.atWindow()) {
      return;
    }
    double seconds = samples / run.recording().rateHz();
    double time = seconds - ROUNDING_SECONDS;
    while (nextMarker < markers.size() && markers.get(nextMarker).onsetSeconds() < time) {
      Event marker = markers.get(nextMarker++);
      tracker.marker(marker.onsetSeconds(), marker.code());
    }
    tracker.advance(time, trials);
    listener.beforeDecision(seconds);
    long start = System.nanoTime();
    Decision decision = decoder.decide();
    decoder.command();
    listener.decided(decision, seconds, (System.nanoTime() - start) / 1000);
    decoder.settle();
  }

  private final class DecoderCues implements CueTracker.Listener {
    @Override
    public void started(int label, double secondsAgo) {
      decoder.startTrial(label, secondsAgo);
    }

    @Override
    public void ended() {
      listener.trialEnded(decoder.endTrial());
    }

    @Override
    public void otherTask(double secondsAgo) {
      decoder.otherTask(secondsAgo);
    }
  }
}
