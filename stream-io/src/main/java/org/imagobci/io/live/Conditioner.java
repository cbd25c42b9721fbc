package org.imagobci.io.live;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imagobci.io.amplifier.ChannelPlan;
import org.imagobci.io.amplifier.TriggerDecoder;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.SignalSource.Listener;

/** Turns a stream's values into microvolts, and its trigger levels into markers. */
final class Conditioner {
  private final List<Channel> channels;
  private final double rateHz;
  private final double[] scale;
  private final int[] triggers;
  private final TriggerDecoder[] decoders;
  private final Consumer<String> warnings;
  private boolean unitKnown;

  Conditioner(ChannelPlan plan, double rateHz, Consumer<String> warnings) {
    this.rateHz = rateHz;
    this.warnings = warnings;
    channels =
        plan.channels().stream()
            .map(c -> c.eeg() ? new Channel(c.label(), Channel.MICROVOLTS, true) : c)
            .toList();
    scale = plan.scale().clone();
    triggers = plan.triggers().stream().mapToInt(Integer::intValue).toArray();
    decoders =
        Stream.generate(TriggerDecoder::new).limit(triggers.length).toArray(TriggerDecoder[]::new);
  }

  /** The channels as they are delivered. */
  List<Channel> channels() {
    return channels;
  }

  /** Until this is true, {@link #scale} needs exactly {@link Units#blockFrames} at a time. */
  boolean unitKnown() {
    return unitKnown;
  }

  void scale(double[] frames, int count) {
    int width = scale.length;
    for (int i = 0; i < count; i++) {
      for (int channel = 0; channel < width; channel++) {
        frames[i * width + channel] *= scale[channel];
      }
    }
    if (!unitKnown) {
      OptionalDouble factor = Units.detect(frames, channels, rateHz);
      unitKnown = factor.isPresent();
      if (factor.orElse(1) != 1) {
        rescale(frames, count, factor.getAsDouble());
      }
      Units.oversizeWarning(frames, channels, rateHz).ifPresent(warnings);
    }
  }

  void reportTriggers(
      double[] frames, double[] times, int count, MarkerPlacer placer, Listener listener) {
    for (int k = 0; k < triggers.length; k++) {
      for (int i = 0; i < count; i++) {
        int code = decoders[k].next(frames[i * scale.length + triggers[k]]);
        if (code != TriggerDecoder.NONE || decoders[k].released()) {
          placer.reportTrigger(times[i], code, listener);
        }
      }
    }
  }

  private void rescale(double[] frames, int count, double factor) {
    warnings.accept(Units.warning(factor));
    for (int channel = 0; channel < scale.length; channel++) {
      if (channels.get(channel).eeg()) {
        scale[channel] *= factor;
        for (int i = 0; i < count; i++) {
          frames[i * scale.length + channel] *= factor;
        }
      }
    }
  }
}
