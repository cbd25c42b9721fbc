package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.Summary.RejectedChannel;
import org.imagobci.core.ImagoException;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.amplifier.Labels;

/** The channels that are still in use, and why the others are not. */
record ChannelChoice(Montage montage, List<RejectedChannel> rejected) {
  /**
   * @param wanted labels, or numbers from 1; none for all
   */
  static ChannelChoice of(List<String> labels, List<String> wanted, double rateHz) {
    if (wanted.isEmpty()) {
      return new ChannelChoice(Montage.of(labels, rateHz), List.of());
    }
    SortedSet<Integer> used = new TreeSet<>();
    wanted.forEach(name -> used.add(position(labels, name)));
    return new ChannelChoice(new Montage(labels, List.copyOf(used), rateHz), List.of());
  }

  /**
   * @param bad reasons, by position among the channels in use
   */
  ChannelChoice without(Map<Integer, String> bad) {
    List<String> labels = montage.usedLabels();
    List<RejectedChannel> all = new ArrayList<>(rejected);
    bad.forEach((position, reason) -> all.add(new RejectedChannel(labels.get(position), reason)));
    List<Integer> used =
        IntStream.range(0, labels.size())
            .filter(position -> !bad.containsKey(position))
            .mapToObj(montage.used()::get)
            .toList();
    if (used.isEmpty()) {
      throw new ImagoException(
          all.stream()
              .map(channel -> channel.label() + " is " + channel.reason())
              .limit(4)
              .collect(
                  Collectors.joining(
                      "; ",
                      "No channel is usable: ",
                      (all.size() > 4 ? "; and so on" : "") + ". Check the electrodes.")));
    }
    return new ChannelChoice(new Montage(montage.labels(), used, montage.rateHz()), all);
  }

  private static int position(List<String> labels, String name) {
    int found = labels.stream().map(Labels::canonical).toList().indexOf(Labels.canonical(name));
    if (found < 0 && name.strip().matches("\\d{1,6}")) {
      found = Integer.parseInt(name.strip()) - 1;
    }
    if (found < 0 || found >= labels.size()) {
      throw new ImagoException(
          "There is no EEG channel '%s'. The channels are %s."
              .formatted(name, String.join(", ", labels)));
    }
    return found;
  }
}
