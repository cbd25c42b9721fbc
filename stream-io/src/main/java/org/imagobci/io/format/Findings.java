package org.imagobci.io.format;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.TriggerDecoder;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.format.Inspection.StatedEvent;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/** Gathers a reader's events and warnings, and applies the steps that all formats end with. */
final class Findings {
  private static final int MOST_NAMED = 12;

  /** A trigger channel that changes more often than this a second carries no codes. */
  private static final double MOST_TRIGGERS_HZ = 50;

  /** An event as the file states it, and as it lies on the samples (NaN if on none). */
  private record Mark(Event stated, Event placed) {}

  private record Occurrence(long sample, String code) {}

  private final List<Mark> marks = new ArrayList<>();
  private final Set<Integer> cuts = new TreeSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private boolean zeroIsCode;

  /** The first few of a list, for a message. */
  static String some(List<String> items) {
    String first = String.join(", ", items.subList(0, Math.min(items.size(), MOST_NAMED)));
    return items.size() > MOST_NAMED
        ? first + " and " + (items.size() - MOST_NAMED) + " more"
        : first;
  }

  /** Makes a sentence of the text. */
  void warn(String text) {
    warnings.add(
        Character.toUpperCase(text.charAt(0))
            + text.substring(1)
            + (text.endsWith(".") ? "" : "."));
  }

  void cutShort(String detail) {
    warn("the file is cut short: " + detail);
  }

  /** Says whether a trigger channel's change to 0 is an event. */
  void zeroIsCode(boolean named) {
    zeroIsCode = named;
  }

  void markedBad(List<String> labels) {
    if (!labels.isEmpty()) {
      warn("it marks channels as bad, which --channels can leave out: " + some(labels));
    }
  }

  void lost(double samples, long present) {
    warn(
        String.format(
            Locale.ROOT,
            "about %,.0f samples (%.1f%%) were lost. The rest are joined, and events stay with"
                + " their samples",
            samples,
            100 * samples / (samples + present)));
  }

  /** Notes that a cut trial or a run begins at this sample, and does not follow from the last. */
  void cut(int sample) {
    cuts.add(sample);
    Limits.atMost(cuts.size(), Limits.EVENTS, "trials");
  }

  /** Notes that the samples are so many cut trials of one length. */
  void cutTrials(int trials, int length) {
    IntStream.range(0, trials).forEach(trial -> cut(trial * length));
    warn("it holds " + trials + " cut trials, which are joined end to end");
  }

  void event(Event event) {
    event(event, event);
  }

  void event(Event stated, Event placed) {
    if (Double.isFinite(stated.onsetSeconds() + stated.durationSeconds())) {
      marks.add(new Mark(stated, placed));
      Limits.atMost(marks.size(), Limits.EVENTS, "events");
    }
  }

  /** The triggers are the positions of the channels that carry event codes as levels. */
  Inspection finish(
      String format,
      double rateHz,
      List<Channel> channels,
      float[][] rows,
      List<Integer> triggers) {
    Set<Occurrence> known = new HashSet<>();
    for (Mark mark : marks) {
      known.add(new Occurrence(sample(mark, rateHz), mark.placed().code()));
    }
    for (int channel : triggers) {
      addTriggers(channels.get(channel), rows[channel], rateHz, known);
    }
    marks.sort(Comparator.comparingDouble(mark -> mark.stated().onsetSeconds()));
    List<Event> placed = new ArrayList<>();
    List<StatedEvent> stated = new ArrayList<>();
    for (Mark mark : marks) {
      long sample = sample(mark, rateHz);
      boolean within = sample >= 0 && sample <= rows[0].length;
      stated.add(
          new StatedEvent(
              mark.stated(), within ? OptionalInt.of((int) sample) : OptionalInt.empty()));
      if (within) {
        placed.add(mark.placed());
      }
    }
    if (placed.size() < marks.size()) {
      warn(
          "events that fall where no signal was recorded are not used: "
              + (marks.size() - placed.size())
              + " of "
              + marks.size());
    }
    ChannelChecks.run(channels, rows, this);
    Units.oversizeWarning(rows, channels, rateHz).ifPresent(this::warn);
    return new Inspection(
        new Recording(
            format, rateHz, channels, rows, placed, List.copyOf(warnings), List.copyOf(cuts)),
        stated);
  }

  private static long sample(Mark mark, double rateHz) {
    double onset = mark.placed().onsetSeconds();
    return Double.isNaN(onset) ? -1 : Math.round(onset * rateHz);
  }

  /** A code that the file also has as an event is not counted twice. */
  private void addTriggers(Channel channel, float[] levels, double rateHz, Set<Occurrence> known) {
    double most = Math.min(MOST_TRIGGERS_HZ * (1 + levels.length / rateHz), Limits.EVENTS / 2.0);
    TriggerDecoder decoder = new TriggerDecoder();
    List<Occurrence> found = new ArrayList<>();
    for (int i = 0; i < levels.length; i++) {
      int code = decoder.next(levels[i]);
      if (code != TriggerDecoder.NONE || (zeroIsCode && decoder.released())) {
        found.add(new Occurrence(i, Integer.toString(code)));
      }
      if (found.size() > most) {
        warn("the channel " + channel.label() + " changes too often to hold event codes");
        return;
      }
    }
    for (Occurrence trigger : found) {
      if (IntStream.rangeClosed(-1, 1)
          .noneMatch(
              near -> known.contains(new Occurrence(trigger.sample() + near, trigger.code())))) {
        event(new Event(trigger.sample() / rateHz, 0, trigger.code()));
        known.add(trigger);
      }
    }
  }
}
