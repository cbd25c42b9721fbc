package org.imagobci.server.people;

import java.time.Clock;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.imagobci.core.decode.Model;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;

/**
 * Follows one session's trials and commands on the decoding thread, where it only counts. The disk
 * thread measures the rhythms, and saves the score after each trial.
 */
public final class Scorer implements AutoCloseable {
  private final ScoreKeeper keeper;
  private final Executor disk;
  private @Nullable SampleRing ring;
  private double rateHz;
  private double decodedSeconds;
  private double badSeconds;
  private double savedSeconds;

  private @Nullable String cue;
  private @Nullable String command;
  private long cuePosition;
  private long commandPosition;
  private int cleanLead;

  /**
   * @param visit null for nobody, whose score is not saved
   * @param disk one thread, which may block
   * @param onScore called on that thread with each new score, once it is saved
   */
  public Scorer(@Nullable Visit visit, Clock clock, Executor disk, Consumer<SessionScore> onScore) {
    keeper = new ScoreKeeper(visit, clock, onScore);
    this.disk = disk;
  }

  /** A stream begins. Its ring must still hold a trial when that has ended. */
  public void connected(StreamDescription stream, SampleRing samples) {
    trialDropped();
    ring = samples;
    rateHz = stream.rateHz();
    disk.execute(() -> keeper.connected(stream, samples));
  }

  /** A model is taken into use. */
  public void model(String name, List<String> classes) {
    trialDropped();
    disk.execute(() -> keeper.model(name, classes));
  }

  /** Counts a decision that stands for this much signal. */
  public void decided(double hopSeconds, boolean clean) {
    decodedSeconds += hopSeconds;
    badSeconds += clean ? 0 : hopSeconds;
    cleanLead += clean ? 1 : -1;
    if (decodedSeconds - savedSeconds >= ScoreKeeper.SHORTEST_SECONDS) {
      save();
    }
  }

  /** Opens a trial whose cue came this long before the ring's newest frame, and ends any other. */
  public void trialStarted(String label, double secondsAgo) {
    trialEnded();
    cue = label;
    command = null;
    cuePosition = position() - Math.round(secondsAgo * rateHz);
    cleanLead = 0;
  }

  /** A command has left. Only a trial's first one counts. */
  public void command(String label) {
    if (cue != null && command == null) {
      command = label;
      commandPosition = position();
    }
  }

  public void trialEnded() {
    if (cue != null) {
      ScoreKeeper.Outcome trial =
          new ScoreKeeper.Outcome(
              cue, cuePosition, position(), command, commandPosition, cleanLead > 0);
      cue = null;
      disk.execute(() -> keeper.add(trial));
      save();
    }
  }

  /** Ends a trial that the person could not finish. It counts only if a command has answered it. */
  public void trialDropped() {
    if (command != null) {
      trialEnded();
    }
    cue = null;
  }

  public void calibrated(Model.Score score) {
    disk.execute(() -> keeper.calibrated(score));
    save();
  }

  /** Queues the last write. */
  @Override
  public void close() {
    trialDropped();
    save();
  }

  private long position() {
    return ring == null ? 0 : ring.written();
  }

  private void save() {
    double decoded = decodedSeconds;
    double bad = badSeconds;
    savedSeconds = decoded;
    disk.execute(() -> keeper.save(decoded, bad));
  }
}
