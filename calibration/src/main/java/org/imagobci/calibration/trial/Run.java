package org.imagobci.calibration.trial;

import java.util.List;
import java.util.function.Consumer;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.frontend.FrontEnd;
import org.imagobci.core.signal.Input;
import org.imagobci.io.recording.Recording;

/** A recording, bound to a montage, with its trials. */
public record Run(Recording recording, Input input, Timeline timeline) {
  private static final int CHUNK_FRAMES = 256;

  /** Takes frames, and says how many it took. */
  public interface Sink {
    int push(double[] frames, int offset, int count);
  }

  public static Run of(Recording recording, Input input, TrialRules rules) {
    return new Run(
        recording,
        input,
        new Timeline(recording.events(), rules, recording.length() / recording.rateHz()));
  }

  public List<Trial> trials() {
    return timeline.trials();
  }

  /** Pushes the whole recording into a sink, and calls {@code afterPush} after every push. */
  public void play(Sink sink, Runnable afterPush) {
    double[] frames = new double[CHUNK_FRAMES * recording.channels().size()];
    for (int from = 0; from < recording.length(); from += CHUNK_FRAMES) {
      int count = Math.min(CHUNK_FRAMES, recording.length() - from);
      recording.copyFrames(from, count, frames);
      for (int done = 0; done < count; ) {
        done += sink.push(frames, done, count - done);
        afterPush.run();
      }
    }
  }

  /**
   * Runs the live front end over the recording, and shows it to the visitor at the end of every
   * window.
   */
  public void scan(double modelRateHz, Layout layout, Consumer<FrontEnd> visitor) {
    FrontEnd frontEnd = new FrontEnd(input, modelRateHz, layout);
    play(
        frontEnd::push,
        () -> {
          if (frontEnd.atWindow()) {
            visitor.accept(frontEnd);
          }
        });
  }
}
