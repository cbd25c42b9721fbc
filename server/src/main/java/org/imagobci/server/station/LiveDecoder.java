package org.imagobci.server.station;

import java.util.concurrent.TimeUnit;
import org.imagobci.calibration.evaluate.DecisionEncoder;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Adaptation;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;
import org.imagobci.server.record.Track;

/**
 * Runs one model on live chunks, on the decoding thread, and holds it to the latency budget.
 *
 * <p>Every window of a chunk gets a decision, as in {@code evaluate}, until the budget is spent or
 * much signal waits behind it; from then on only the newest does.
 */
final class LiveDecoder {
  private static final double SKIP_BEHIND_SECONDS = 1;
  private static final double COMMAND_BEHIND_SECONDS = 0.25;
  private static final double ROUNDING_SECONDS = 1e-7;
  private static final long CHECKPOINT_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final LoadedModel loaded;
  private final Decoder decoder;
  private final Sinks sinks;
  private final Trials trials;
  private final DecisionEncoder encoder;
  private final long budgetNanos;
  private final Runnable onSettled;
  private final double[] probabilities;
  private double rateHz;
  private boolean settled;
  private boolean skipping;
  private int staleHops;
  private boolean unsaved;
  private long savedNanos = System.nanoTime();

  /**
   * @param onSettled runs just before the first decision of a stream that is no longer warming
   */
  LiveDecoder(LoadedModel loaded, double budgetMillis, Sinks sinks, Runnable onSettled) {
    this.loaded = loaded;
    this.sinks = sinks;
    this.onSettled = onSettled;
    decoder = loaded.decoder();
    trials = new Trials(decoder, sinks);
    encoder = new DecisionEncoder(loaded.model().classes());
    budgetNanos = Math.round(budgetMillis * 1e6);
    probabilities = new double[loaded.model().classes().size()];
  }

  LoadedModel loaded() {
    return loaded;
  }

  Trials trials() {
    return trials;
  }

  /** Whether the filters have settled since the stream began. */
  boolean settled() {
    return settled;
  }

  /** Begins on a stream that has already sent this many frames. */
  void join(Input input, long received) {
    trials.drop();
    decoder.join(input, received);
    rateHz = input.rateHz();
    settled = false;
    skipping = false;
    staleHops = 0;
  }

  /** The stream has paused. Should it go on, a window with samples from before fires nothing. */
  void stalled() {
    trials.stalled();
    staleHops = loaded.model().layout().spanHops();
  }

  void gap(long missingSamples) {
    decoder.gap(missingSamples / rateHz);
  }

  /**
   * Decodes a chunk.
   *
   * @param backlog the frames that already wait behind it
   * @param mayCommand false to decide without ever firing
   */
  void accept(
      double[] frames,
      double[] times,
      int count,
      long arrivalNanos,
      int backlog,
      boolean mayCommand) {
    for (int done = 0; done < count; ) {
      done += decoder.push(frames, done, count - done);
      if (decoder.atWindow()) {
        double time = times[Math.max(0, done - 1)];
        double behindSeconds = ((double) count - done + backlog) / rateHz;
        trials.advance(endOf(time));
        if (skips(behindSeconds, arrivalNanos)) {
          sinks.tally().skipped.incrementAndGet();
        } else {
          boolean fresh = staleHops == 0 && behindSeconds <= COMMAND_BEHIND_SECONDS;
          decide(time, arrivalNanos, mayCommand && fresh);
        }
        staleHops = Math.max(0, staleHops - 1);
        decoder.settle();
        unsaved = true;
      }
    }
    // A trial that ends between two windows is learnt now, not in the next decision's time.
    trials.advance(endOf(times[count - 1]));
  }

  /** Where a sample's period ends, less a hair: a marker on the next sample is still to come. */
  private double endOf(double sampleTime) {
    return sampleTime + 1 / rateHz - ROUNDING_SECONDS;
  }

  private boolean skips(double behindSeconds, long arrivalNanos) {
    boolean newest = behindSeconds < loaded.model().hopSeconds() - 0.5 / rateHz;
    skipping =
        !newest
            && (skipping
                || behindSeconds > SKIP_BEHIND_SECONDS
                || System.nanoTime() - arrivalNanos > budgetNanos);
    return skipping;
  }

  private void decide(double time, long arrivalNanos, boolean fresh) {
    Decision decision = decoder.decide();
    if (!settled && decision.quality() != Quality.WARMING) {
      settled = true;
      onSettled.run();
    }
    long latencyNanos = System.nanoTime() - arrivalNanos;
    boolean late = latencyNanos > budgetNanos;
    boolean fired = fresh && !late && decoder.command();
    long seq = sinks.tally().decisions.get();
    byte[] message = encoder.decision(seq, decision, time, latencyNanos / 1000, late);
    sinks.publisher().send(message, true);
    if (fired) {
      command(seq, decision, time);
    }
    for (int k = 0; k < probabilities.length; k++) {
      probabilities[k] = decision.probability(k);
    }
    boolean trusted = fresh && !late && decision.quality() == Quality.OK;
    sinks.outputs().probabilities(time, probabilities, trusted);
    sinks.archive().note(Track.DECISIONS, time, message);
    sinks.tally().decided(latencyNanos / 1000, late);
  }

  private void command(long seq, Decision decision, double time) {
    byte[] message = encoder.command(seq, decision);
    sinks.publisher().send(message, false);
    String label = loaded.model().classes().get(decision.command());
    sinks.outputs().command(time, label, decision.confidence());
    sinks.archive().note(Track.COMMANDS, time, message);
    sinks.tally().commands.incrementAndGet();
  }

  /** Acts on a client's {@code adaptation} message. */
  void steer(String action) {
    Adaptation adaptation = decoder.adaptation();
    switch (action) {
      case "pause", "resume" -> {
        adaptation.pause(action.equals("pause"));
        sinks.publisher().adaptation(adaptation, action + "d");
      }
      case "reset" -> {
        adaptation.reset();
        unsaved = true;
        checkpoint();
        sinks.publisher().adaptation(adaptation, action);
      }
      default ->
          throw new ImagoException(
              "'action' must be pause, resume or reset; found '" + action + "'.");
    }
  }

  /** Saves after each lesson, and every half minute for the recentring's sake. */
  void checkpointIfDue() {
    if (trials.takeTaught()) {
      unsaved = true;
      checkpoint();
    } else if (System.nanoTime() - savedNanos > CHECKPOINT_NANOS) {
      checkpoint();
    }
  }

  void checkpoint() {
    if (unsaved && decoder.adaptation().mode() != AdaptMode.NONE) {
      sinks.checkpoints().save(loaded.fingerprint(), decoder.adaptation());
    }
    unsaved = false;
    savedNanos = System.nanoTime();
  }
}
