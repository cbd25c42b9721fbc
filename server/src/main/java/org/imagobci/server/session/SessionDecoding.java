package org.imagobci.server.session;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a session's model bound to its stream, and has the starter fitted to a stream that needs
 * one. Only the decoding thread calls it, but for {@link #model} and {@link #warnings}.
 */
final class SessionDecoding {
  /** With a window, this much signal settles a new model's filters. */
  private static final double SETTLE_SECONDS = 2;

  private static final int MAX_WAITING_MARKERS = 256;

  private record WaitingMarker(double time, String code) {}

  /** A starter that is being fitted, and what has come since it was asked for. */
  private record Fitting(long fromPosition, List<WaitingMarker> markers) {}

  private final SessionContext context;
  private final ModelStore models;
  private final Function<LoadedModel, LiveDecoder> takeIntoUse;
  private volatile @Nullable LiveDecoder decoder;
  private volatile List<String> warnings = List.of();
  private @Nullable StreamBuffer buffer;
  private @Nullable StarterChoice starter;
  private @Nullable Fitting fitting;
  private @Nullable String misfit;
  private boolean bound;

  SessionDecoding(
      SessionContext context, ModelStore models, Function<LoadedModel, LiveDecoder> takeIntoUse) {
    this.context = context;
    this.models = models;
    this.takeIntoUse = takeIntoUse;
  }

  @Nullable LoadedModel model() {
    LiveDecoder current = decoder;
    return current == null ? null : current.loaded();
  }

  /** What was odd about the stream or its markers for this model. */
  List<String> warnings() {
    return warnings;
  }

  /** The decoder, whether or not it has a stream. */
  @Nullable LiveDecoder decoder() {
    return decoder;
  }

  /** The decoder, while it follows a stream. */
  @Nullable LiveDecoder running() {
    return bound ? decoder : null;
  }

  @Nullable StarterChoice starter() {
    return starter;
  }

  /** Why the stream does not suit the model, if it does not. */
  @Nullable String misfit() {
    return misfit;
  }

  /** Decodes this stream from its next frame on; with null, none. */
  void follow(@Nullable StreamBuffer next) {
    pause();
    buffer = next;
    if (next != null) {
      bind(next, next.ring().written(), List.of(), true);
    }
  }

  /** Swaps a model in. It starts warm, from the last seconds of the ring. */
  void use(LoadedModel model) {
    swap(model);
    if (buffer != null) {
      double seconds = model.model().windowSeconds() + SETTLE_SECONDS;
      bind(buffer, buffer.positionAgo(seconds), List.of(), true);
    }
  }

  /** Gives up the model in use for the starter, which is fitted once there is a stream. */
  void use(StarterChoice choice) {
    pause();
    decoder = null;
    starter = choice;
    if (buffer != null) {
      fit(choice, buffer);
    }
  }

  void marker(double time, String code) {
    LiveDecoder live = running();
    if (live != null) {
      live.labels().marker(time, code);
      live.labels().warningAbout(code).ifPresent(this::warn);
    } else if (fitting != null && fitting.markers().size() < MAX_WAITING_MARKERS) {
      fitting.markers().add(new WaitingMarker(time, code));
    }
  }

  private void warn(String warning) {
    warnings = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    context.onChange().run();
  }

  private void pause() {
    bound = false;
    fitting = null;
    misfit = null;
    warnings = List.of();
    LiveDecoder current = decoder;
    if (current != null) {
      current.labels().drop();
      current.checkpoint();
    }
  }

  private void swap(LoadedModel model) {
    pause();
    boolean isStarter = model.model().decoder().equals(Starter.NAME);
    starter = isStarter ? new StarterChoice(model.model().rules(), model.mode()) : null;
    decoder = takeIntoUse.apply(model);
  }

  private void bind(StreamBuffer to, long from, List<WaitingMarker> markers, boolean mayFit) {
    LiveDecoder live = decoder;
    StreamDescription stream = to.stream();
    if (live != null) {
      try {
        Binding binding =
            Binding.tolerant(live.loaded().model().montage(), stream.channels(), stream.rateHz());
        warnings = binding.warnings();
        markers.forEach(marker -> live.labels().marker(marker.time(), marker.code()));
        live.join(binding.input(), to, from);
        bound = true;
      } catch (ImagoException e) {
        misfit = "'" + stream.name() + "' does not fit the model. " + e.getMessage();
      }
    }
    if (!bound && mayFit && starter != null) {
      use(starter);
    }
  }

  private void fit(StarterChoice choice, StreamBuffer to) {
    Fitting job = new Fitting(to.positionAgo(SETTLE_SECONDS), new ArrayList<>());
    fitting = job;
    context.inBackground(
        "starter",
        () -> {
          Runnable outcome = fitted(choice, to, job);
          context
              .decodingThread()
              .execute(
                  () -> {
                    if (fitting == job) {
                      outcome.run();
                      context.onChange().run();
                    }
                  });
        });
  }

  /** Does the slow part, and returns the decoding thread's. */
  private Runnable fitted(StarterChoice choice, StreamBuffer to, Fitting job) {
    try {
      LoadedModel model = models.starter(choice, to.stream());
      return () -> {
        swap(model);
        long from = Math.max(job.fromPosition(), to.positionAgo(Double.POSITIVE_INFINITY));
        bind(to, from, job.markers(), false);
      };
    } catch (RuntimeException e) {
      String cause = e instanceof ImagoException ? e.getMessage() : e + ".";
      return () -> {
        fitting = null;
        misfit = "The starter cannot be fitted to '" + to.stream().name() + "'. " + cause;
      };
    }
  }
}
