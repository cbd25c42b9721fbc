package org.imagobci.io.format;

import java.util.ArrayList;
import java.util.List;
import org.imagobci.io.amplifier.ChannelPlan;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.format.Inspection.StatedEvent;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/**
 * Takes what a reader found through the steps that a stream takes: its amplifier's profile tells
 * the EEG from the rest, and the user's montage, scale and rate outrank the file's.
 */
final class Corrections {
  private Corrections() {}

  /** The samples are scaled in place. */
  static Inspection apply(Contents found, ReadOptions options) {
    List<Channel> stated = found.channels().stream().map(StoredChannel::channel).toList();
    StreamFacts facts = StreamFacts.signal("the file", "", found.rateHz(), stated);
    ChannelPlan plan = Profiles.describe(facts, null, options.montage(), null);
    List<Channel> channels = new ArrayList<>();
    List<Integer> triggers = new ArrayList<>();
    for (int i = 0; i < stated.size(); i++) {
      StoredChannel stored = found.channels().get(i);
      Channel planned = plan.channels().get(i);
      boolean renamed = !planned.label().equals(stored.channel().label());
      boolean eeg = planned.eeg() && (renamed || stored.channel().eeg());
      String unit = stored.channel().unit();
      if (eeg && options.scale() != null) {
        multiply(found.rows()[i], options.scale() / stored.unitFactor());
        unit = Channel.MICROVOLTS;
      }
      channels.add(new Channel(planned.label(), unit, eeg));
      if (renamed ? plan.triggers().contains(i) : stored.trigger()) {
        triggers.add(i);
      }
    }
    Findings findings = found.findings();
    findings.zeroIsCode(options.zeroIsCode());
    Inspection read =
        findings.finish(found.format(), found.rateHz(), channels, found.rows(), triggers);
    return atRate(read, options);
  }

  private static void multiply(float[] row, double factor) {
    for (int i = 0; i < row.length; i++) {
      row[i] = (float) (row[i] * factor);
    }
  }

  /** Events stay with their samples. */
  private static Inspection atRate(Inspection read, ReadOptions options) {
    Recording found = read.recording();
    double rateHz = options.rateHz() == null ? found.rateHz() : options.rateHz();
    double stretch = found.rateHz() / rateHz;
    return new Inspection(
        new Recording(
            found.format(),
            rateHz,
            found.channels(),
            found.samples(),
            found.events().stream().map(event -> stretched(event, stretch)).toList(),
            found.warnings(),
            found.cuts()),
        read.events().stream()
            .map(stated -> new StatedEvent(stretched(stated.event(), stretch), stated.sample()))
            .toList());
  }

  private static Event stretched(Event event, double stretch) {
    return new Event(
        event.onsetSeconds() * stretch, event.durationSeconds() * stretch, event.code());
  }
}
