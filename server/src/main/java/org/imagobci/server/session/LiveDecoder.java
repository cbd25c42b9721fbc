package org.imagobci.server.session;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.imagobci.calibration.evaluate.DecisionEncoder;
import org.imagobci.calibration.trial.RunPlayer;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Adaptation;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;
import org.imagobci.server.protocol.AdaptationState;
import org.imagobci.server.protocol.ClientMessage.AdaptationAction;
import org.jspecify.annotations.Nullable;

/**
 * Runs one model on the frames of the ring, on the decoding thread, and holds it to the latency
 * budget.
 *
 * <p>Every window of a chunk gets a decision, as in {@code evaluate}, until the budget is spent or
 * much signal waits behind it; from then on only the newest does.
 */
final class LiveDecoder {
  private static final double SKIP_BEHIND_SECONDS = 1;

  private static final long CHECKPOINT_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final int READ_FRAMES = 64;

  private final LoadedModel loaded;
  private final Decoder decoder;
  private final SessionContext context;
  private final SessionRecorder recorder;
  private final TrialLog log;
  private final Checkpoints checkpoints;
  private final LiveTrials labels;
  private final DecisionEncoder encoder;
  private final long budgetNanos;
  private final long checkpointOffsetNanos;
  private final double[] probabilities;
  private final double[] times = new double[READ_FRAMES];
  private double[] frames = {};
  private long position;
  private double rateHz;
  private boolean joining;
  private boolean settled;
  private boolean skipping;
  private int staleHops;
  private double difficulty;
  private @Nullable String held;
  private List<String> lost = List.of();
  private boolean unsaved;
  private long savedNanos;

  LiveDecoder(
      LoadedModel loaded,
      SessionContext context,
      SessionRecorder recorder,
      TrialLog log,
      Checkpoints checkpoints) {
    this.loaded = loaded;
    this.context = context;
    this.recorder = recorder;
    this.log = log;
    this.checkpoints = checkpoints;
    decoder = loaded.decoder();
    labels = new LiveTrials(decoder, context, recorder, log);
    encoder = new DecisionEncoder(loaded.model().classes());
    budgetNanos = Math.round(context.settings().budgetMillis() * 1e6);
    probabilities = new double[loaded.model().classes().size()];
    savedNanos = context.clock().nanos();
    checkpointOffsetNanos =
        new SplittableRandom(context.settings().name().hashCode()).nextLong(CHECKPOINT_NANOS);
  }

  LoadedModel loaded() {
    return loaded;
  }

  LiveTrials labels() {
    return labels;
  }

  /** Whether the filters have settled since the stream began. */
  boolean settled() {
    return settled;
  }

  /**
   * Begins at a position of the ring, and takes in what lies after it without a word to clients.
   */
  void join(Input input, StreamBuffer buffer, long from) {
    decoder.join(input, buffer.sampleAt(from));
    frames = new double[READ_FRAMES * buffer.ring().width()];
    position = from;
    rateHz = input.rateHz();
    settled = false;
    staleHops = 0;
    joining = true;
    read(buffer, 0, 0);
    joining = false;
    skipping = false;
  }

  /** The stream has paused. Should it go on, a window with samples from before fires nothing. */
  void stalled() {
    labels.stalled();
    staleHops = loaded.model().layout().spanHops();
  }

  void gap(long missingSamples) {
    decoder.gap(missingSamples / rateHz);
  }

  /**
   * Decodes the frames that are new in the ring.
   *
   * @param backlog the frames that already wait behind them
   */
  void read(StreamBuffer buffer, long arrivalNanos, int backlog) {
    SampleRing ring = buffer.ring();
    long end = ring.written();
    if (position < end - ring.capacity()) {
      gap(end - ring.capacity() - position);
      position = end - ring.capacity();
    }
    while (position < end) {
      int count = ring.read(position, READ_FRAMES, frames, times);
      position += count;
      for (int done = 0; done < count; ) {
        done += decoder.push(frames, done, count - done);
        if (decoder.atWindow()) {
          double behindSeconds = (end - position + count - done + backlog) / rateHz;
          atWindow(times[Math.max(0, done - 1)], behindSeconds, arrivalNanos, buffer.freshness());
        }
      }
    }
  }

  private void atWindow(double time, double behindSeconds, long arrivalNanos, Freshness freshness) {
    labels.advance(endOf(time));
    if (joining) {
      // Deciding also shows the decoder what the person's rest is like.
      settled = decoder.decide().quality() != Quality.WARMING;
    } else if (skips(behindSeconds, arrivalNanos)) {
      context.counters().skipped();
    } else {
      boolean current = freshness.allowsCommand(behindSeconds);
      decide(time, arrivalNanos, staleHops == 0 && current, freshness.old());
      if (isNewest(behindSeconds)) {
        // A client on this machine may be waiting for this very core, and the rest can wait.
        Thread.yield();
      }
    }
    staleHops = Math.max(0, staleHops - 1);
    decoder.settle();
    labels.anticipate(time + loaded.model().hopSeconds());
    unsaved = true;
  }

  /** Where a sample's period ends, less a hair: a marker on the next sample is still to come. */
  private double endOf(double sampleTime) {
    return sampleTime + 1 / rateHz - RunPlayer.ROUNDING_SECONDS;
  }

  private boolean isNewest(double behindSeconds) {
    return behindSeconds < loaded.model().hopSeconds() - 0.5 / rateHz;
  }

  private boolean skips(double behindSeconds, long arrivalNanos) {
    skipping =
        !isNewest(behindSeconds)
            && (skipping
                || behindSeconds > SKIP_BEHIND_SECONDS
                || context.clock().nanos() - arrivalNanos > budgetNanos);
    return skipping;
  }

  private void decide(double time, long arrivalNanos, boolean current, boolean old) {
    if (difficulty != log.difficulty().level()) {
      difficulty = log.difficulty().level();
      decoder.difficulty(difficulty);
    }
    Decision decision = decoder.decide();
    noteChanges(decision);
    long latencyNanos = context.clock().nanos() - arrivalNanos;
    boolean late = old || latencyNanos > budgetNanos;
    boolean stopped = context.publisher().stopped();
    boolean trusted = current && !late && !stopped;
    boolean fired = trusted && decoder.command();
    long seq = context.counters().decisions();
    byte[] message = encoder.decision(seq, decision, time, latencyNanos / 1000, late);
    context.publisher().decision(message);
    if (fired) {
      String label = loaded.model().classes().get(decision.command());
      log.command(seq, label, decision.confidence(), time, false);
    }
    boolean clean = decision.quality() == Quality.OK;
    for (int k = 0; k < probabilities.length; k++) {
      probabilities[k] = decision.probability(k);
    }
    context.publisher().probabilities(time, probabilities, trusted && clean && held == null);
    recorder.note(Track.DECISIONS, time, message);
    context.counters().decided(latencyNanos / 1000, late);
    if (stopped) {
      labels.doubt();
    }
    if (decision.quality() != Quality.WARMING) {
      log.decided(loaded.model().hopSeconds(), clean, stopped || old || held != null);
    }
  }

  /** Clients hear of a new status ahead of the first decision that is made in it. */
  private void noteChanges(Decision decision) {
    boolean nowSettled = settled || decision.quality() != Quality.WARMING;
    if (nowSettled != settled
        || !Objects.equals(held, decoder.held())
        || !lost.equals(decoder.lostChannels())) {
      settled = nowSettled;
      held = decoder.held();
      lost = decoder.lostChannels();
      context.onChange().run();
    }
  }

  void steer(AdaptationAction action) {
    Adaptation adaptation = decoder.adaptation();
    String event =
        switch (action) {
          case PAUSE -> "paused";
          case RESUME -> "resumed";
          case RESET -> "reset";
        };
    if (action == AdaptationAction.RESET) {
      adaptation.reset();
      unsaved = true;
      checkpoint();
    } else {
      adaptation.pause(action == AdaptationAction.PAUSE);
    }
    context.publisher().adaptation(AdaptationState.of(adaptation, event));
  }

  /** Saves after each lesson, and every half minute for the recentring's sake. */
  void checkpointIfDue() {
    if (labels.takeTaught()) {
      unsaved = true;
      checkpoint();
    } else if (checkpointRound(context.clock().nanos()) != checkpointRound(savedNanos)) {
      checkpoint();
    }
  }

  /** Each station has its own moment, so that a ward that starts together does not save at once. */
  private long checkpointRound(long nanos) {
    return Math.floorDiv(nanos + checkpointOffsetNanos, CHECKPOINT_NANOS);
  }

  void checkpoint() {
    LoadedModel.Stored stored = loaded.stored();
    if (unsaved && stored != null && loaded.mode() != AdaptMode.NONE) {
      checkpoints.save(stored.fingerprint(), decoder.adaptation());
    }
    unsaved = false;
    savedNanos = context.clock().nanos();
  }
}
