package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.amplifier.TriggerDecoder;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.format.Inspection.StatedEvent;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/**
 * A BIDS {@code channels.tsv}. It tells which channels are not EEG or are bad, and gives names and
 * units to those that the recording leaves without.
 */
final class BidsChannels {
  private BidsChannels() {}

  static Inspection apply(Inspection read, Path file) throws IOException {
    BidsTable table = BidsTable.read(file, "name");
    Recording old = read.recording();
    List<String> names = table.texts("name");
    List<String> canonical = names.stream().map(Labels::canonical).toList();
    List<String> types = table.texts("type");
    List<String> units = table.texts("units");
    List<String> statuses = table.texts("status");
    List<Channel> channels = new ArrayList<>(old.channels());
    List<Event> triggers = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    List<String> unlisted = new ArrayList<>();
    for (int i = 0; i < channels.size(); i++) {
      Channel channel = channels.get(i);
      int row = canonical.indexOf(Labels.canonical(channel.label()));
      boolean byOrder =
          row < 0 && Labels.isPlaceholder(channel.label()) && names.size() == channels.size();
      row = byOrder ? i : row;
      if (row < 0) {
        unlisted.addAll(channel.eeg() ? List.of(channel.label()) : List.of());
        continue;
      }
      String label = byOrder && !names.get(row).isEmpty() ? names.get(row) : channel.label();
      boolean eeg = channel.eeg() && types.get(row).matches("(?i)|eeg") && Labels.isEeg(label, "");
      boolean bad = statuses.get(row).equalsIgnoreCase("bad");
      if (channel.eeg() && (bad || !eeg)) {
        unused.add(label + " (" + (eeg ? "bad" : types.get(row)) + ")");
      }
      if (channel.eeg() && types.get(row).equalsIgnoreCase("trig")) {
        triggers.addAll(TriggerDecoder.events(old.samples()[i], old.rateHz()));
      }
      channels.set(
          i, new Channel(label, unit(channel, units.get(row), old.samples()[i]), eeg && !bad));
    }
    String name = Companions.name(file);
    List<String> notes = new ArrayList<>(table.warning().stream().toList());
    if (!unused.isEmpty()) {
      notes.add("By %s, these channels are not used: %s.".formatted(name, Findings.some(unused)));
    }
    if (!unlisted.isEmpty()) {
      notes.add("Not listed in %s, and taken as EEG: %s.".formatted(name, Findings.some(unlisted)));
    }
    return withTriggers(read, channels, triggers, notes);
  }

  /** Scales the values to microvolts where only the table names their unit. */
  private static String unit(Channel channel, String stated, float[] values) {
    OptionalDouble factor = Units.toMicrovolts(stated);
    if (!channel.unit().isEmpty() || factor.isEmpty()) {
      return channel.unit();
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (values[i] * factor.getAsDouble());
    }
    return Channel.MICROVOLTS;
  }

  private static Inspection withTriggers(
      Inspection read, List<Channel> channels, List<Event> triggers, List<String> notes) {
    Recording old = read.recording();
    List<Event> placed = new ArrayList<>(old.events());
    List<StatedEvent> stated = new ArrayList<>(read.events());
    Limits.atMost((long) stated.size() + triggers.size(), Limits.EVENTS, "events");
    for (Event event : triggers) {
      placed.add(event);
      stated.add(
          new StatedEvent(
              event, OptionalInt.of((int) Math.round(event.onsetSeconds() * old.rateHz()))));
    }
    stated.sort(Comparator.comparingDouble(each -> each.event().onsetSeconds()));
    return Sidecars.with(read, channels, placed, stated, notes);
  }
}
