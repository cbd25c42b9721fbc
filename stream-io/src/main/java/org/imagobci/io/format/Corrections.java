package org.imagobci.io.format;

import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.ChannelPlan;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.format.Inspection.StatedEvent;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/** Applies the user's rate, montage and scale to what a reader found. */
final class Corrections {
  private Corrections() {}

  /** Events stay with their samples. The samples are scaled in place. */
  static Inspection apply(Inspection read, ReadOptions options) {
    Recording found = read.recording();
    double rateHz = options.rateHz() == null ? found.rateHz() : options.rateHz();
    double stretch = found.rateHz() / rateHz;
    List<Channel> channels = options.montage().isEmpty() ? found.channels() : named(found, options);
    if (options.scale() != null) {
      channels = scaled(channels, found.samples(), options.scale());
    }
    return new Inspection(
        new Recording(
            found.format(),
            rateHz,
            channels,
            found.samples(),
            found.events().stream().map(event -> stretched(event, stretch)).toList(),
            found.warnings(),
            found.cuts()),
        read.events().stream()
            .map(stated -> new StatedEvent(stretched(stated.event(), stretch), stated.sample()))
            .toList());
  }

  private static List<Channel> named(Recording found, ReadOptions options) {
    StreamFacts facts = StreamFacts.signal("the file", "", found.rateHz(), found.channels());
    ChannelPlan plan = Profiles.describe(facts, Profile.GENERIC.id(), options.montage(), null);
    return IntStream.range(0, plan.channels().size())
        .mapToObj(
            i -> {
              Channel channel = plan.channels().get(i);
              return new Channel(channel.label(), found.channels().get(i).unit(), channel.eeg());
            })
        .toList();
  }

  private static List<Channel> scaled(List<Channel> channels, float[][] rows, double scale) {
    for (int channel = 0; channel < rows.length; channel++) {
      float[] row = rows[channel];
      for (int i = 0; i < row.length && channels.get(channel).eeg(); i++) {
        row[i] = (float) (row[i] * scale);
      }
    }
    return channels.stream()
        .map(each -> each.eeg() ? new Channel(each.label(), Channel.MICROVOLTS, true) : each)
        .toList();
  }

  private static Event stretched(Event event, double stretch) {
    return new Event(
        event.onsetSeconds() * stretch, event.durationSeconds() * stretch, event.code());
  }
}
